% Calibrated on: a turn of append takes 15 steps (TM-862).

concatenate([], List, List).
concatenate([Head|Tail], List, [Head|Rest]) :- concatenate(Tail, List, Rest).

list_of(0, []) :- !.
list_of(N, [N|Rest]) :- M is N - 1, list_of(M, Rest).

append_to(Length) :- list_of(Length, List), concatenate(List, [], _).
