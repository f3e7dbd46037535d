% Calibrated on: a turn of append takes 15 steps (TM-862). The turn is the difference between two
% runs of append_to/1 whose lists differ in length, less the same for list_of/2 alone.

concatenate([], List, List).
concatenate([Head|Tail], List, [Head|Rest]) :- concatenate(Tail, List, Rest).

list_of(0, []) :- !.
list_of(N, [N|Rest]) :- M is N - 1, list_of(M, Rest).

append_to(Length) :- list_of(Length, List), concatenate(List, [], _).
