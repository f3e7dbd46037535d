% The three-clause meta-interpreter, reversing a list through clause/2.

:- dynamic(turn/2).
:- dynamic(join/3).

work(Reversed) :-
    solve(turn([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20], Reversed)).

solve(true) :- !.
solve((First, Second)) :- !, solve(First), solve(Second).
solve(Goal) :- clause(Goal, Body), solve(Body).

turn([], []).
turn([First|Rest], Reversed) :- turn(Rest, Back), join(Back, [First], Reversed).

join([], List, List).
join([First|Rest], List, [First|Joined]) :- join(Rest, List, Joined).
