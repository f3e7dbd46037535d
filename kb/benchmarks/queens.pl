% All ways to place eight queens, by backtracking.

work(Count) :-
    findall(Rows, place([1, 2, 3, 4, 5, 6, 7, 8], [], Rows), Boards),
    length(Boards, Count).

place([], Rows, Rows).
place(Free, Placed, Rows) :-
    pick(Row, Free, Left),
    safe(Placed, Row, 1),
    place(Left, [Row|Placed], Rows).

pick(X, [X|Rest], Rest).
pick(X, [Other|Rest], [Other|Left]) :- pick(X, Rest, Left).

safe([], _, _).
safe([Other|Placed], Row, Distance) :-
    Row =\= Other + Distance,
    Row =\= Other - Distance,
    Further is Distance + 1,
    safe(Placed, Row, Further).
