% Calibrated on: get_list takes 1, 4, 5 or 7 steps (Nakashima 1991, Table 3-6). Each goal runs
% the instruction once, in cell/1.

cell([a|_]).

on_list :- cell([a]).
on_reference :- bind_first(Cell, [a], Cell).
on_variable :- cell(_).
on_older_variable :- same(Box, box(_)), choose, open_box(Box).

bind_first(List, List, Cell) :- cell(Cell).
same(X, X).
open_box(box(Cell)) :- cell(Cell).

choose.
choose.
