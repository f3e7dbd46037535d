% Lesson 3: backtracking and the cache.

colour(red).
colour(green).
colour(blue).

differ(One, Other) :- One \== Other.

main :-
    Map = map(Tokyo, Chiba),
    colour(Tokyo), colour(Chiba),
    differ(Tokyo, Chiba),
    write(Map), nl.

% Each builds N lists of ten numbers.

keep(0, []) :- !.
keep(N, [List|Lists]) :- list(10, List), M is N - 1, keep(M, Lists).

drop(0) :- !.
drop(_) :- list(10, _), fail.
drop(N) :- M is N - 1, drop(M).

list(0, []) :- !.
list(N, [N|Rest]) :- M is N - 1, list(M, Rest).
