% Naive reverse of 30 elements, which takes 496 inferences.

work(Reversed) :-
    nrev([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20,
          21, 22, 23, 24, 25, 26, 27, 28, 29, 30], Reversed).

nrev([], []).
nrev([First|Rest], Reversed) :- nrev(Rest, Back), join(Back, [First], Reversed).

join([], List, List).
join([First|Rest], List, [First|Joined]) :- join(Rest, List, Joined).
