% Held out: the machine's speed is given as 120 to 400 KLIPS (SIMPOS manual). The programs behind
% that range are not on record. These are four of the period's usual ones, each checking its answer.

reverse_30 :- numbers(1, 30, List), naive_reverse(List, [30|_]).

naive_reverse([], []).
naive_reverse([Head|Tail], Reversed) :- naive_reverse(Tail, Rest), join(Rest, [Head], Reversed).

join([], List, List).
join([Head|Tail], List, [Head|Rest]) :- join(Tail, List, Rest).

numbers(Last, Last, [Last]) :- !.
numbers(First, Last, [First|Rest]) :- Next is First + 1, numbers(Next, Last, Rest).

sort_50 :-
    quicksort([41, 7, 88, 23, 65, 12, 94, 50, 3, 77, 36, 59, 18, 82, 29, 71, 46, 9, 97, 54, 31, 68,
               15, 85, 62, 1, 39, 74, 21, 91, 48, 26, 80, 57, 5, 34, 99, 66, 13, 43, 79, 52, 20, 87,
               32, 61, 10, 72, 45, 93], [1, 3, 5|_], []).

quicksort([], Rest, Rest).
quicksort([Pivot|Tail], Sorted, Rest) :-
    split(Tail, Pivot, Small, Large),
    quicksort(Small, Sorted, [Pivot|Middle]),
    quicksort(Large, Middle, Rest).

split([], _, [], []).
split([X|Tail], Pivot, [X|Small], Large) :- X =< Pivot, !, split(Tail, Pivot, Small, Large).
split([X|Tail], Pivot, Small, [X|Large]) :- split(Tail, Pivot, Small, Large).

queens_8 :- numbers(1, 8, Rows), place(Rows, [], [4, 2, 7, 3, 6, 8, 5, 1]).

place([], Placed, Placed).
place(Rows, Placed, Board) :-
    pick(Rows, Row, Others),
    safe(Placed, Row, 1),
    place(Others, [Row|Placed], Board).

pick([X|Rest], X, Rest).
pick([Y|Tail], X, [Y|Rest]) :- pick(Tail, X, Rest).

safe([], _, _).
safe([Other|Placed], Row, Distance) :-
    Row =\= Other + Distance,
    Row =\= Other - Distance,
    Further is Distance + 1,
    safe(Placed, Row, Further).

derivative :- d((x + 1) * (x * x + 2) * (x * x * x + 3) / (x - 4), x, _ / _).

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / (V * V)) :- !, d(U, X, DU), d(V, X, DV).
d(X, X, 1) :- !.
d(_, _, 0).

times(0, _) :- !.
times(N, Goal) :- \+ \+ call(Goal), M is N - 1, times(M, Goal).
