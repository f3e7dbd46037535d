% Quicksort of 50 numbers, into a difference list.

work(Sorted) :-
    quicksort([62, 7, 91, 45, 18, 73, 29, 84, 3, 56, 40, 97, 12, 68, 35, 79, 21, 50, 88, 9,
               64, 31, 95, 47, 16, 71, 26, 82, 1, 59, 38, 99, 14, 66, 33, 77, 23, 53, 86, 5,
               61, 43, 93, 19, 75, 28, 90, 11, 57, 36], Sorted, []).

quicksort([], Sorted, Sorted).
quicksort([Pivot|Rest], Sorted, Tail) :-
    split(Rest, Pivot, Small, Large),
    quicksort(Small, Sorted, [Pivot|Middle]),
    quicksort(Large, Middle, Tail).

split([], _, [], []).
split([X|Rest], Pivot, [X|Small], Large) :- X =< Pivot, !, split(Rest, Pivot, Small, Large).
split([X|Rest], Pivot, Small, [X|Large]) :- split(Rest, Pivot, Small, Large).
