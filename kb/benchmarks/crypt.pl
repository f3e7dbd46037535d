% SEND + MORE = MONEY, column by column: backtracking with multiplication and division.

work(Send + More = Money) :-
    column(0, D, E, Y, C1, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], Free1),
    column(C1, N, R, E, C2, Free1, Free2),
    column(C2, E, O, N, C3, Free2, Free3),
    column(C3, S, M, O, M, Free3, _),
    M > 0,
    Send is ((S * 10 + E) * 10 + N) * 10 + D,
    More is ((M * 10 + O) * 10 + R) * 10 + E,
    Money is (((M * 10 + O) * 10 + N) * 10 + E) * 10 + Y.

column(Carry, A, B, Digit, Next, Free0, Free) :-
    digit(A, Free0, Free1),
    digit(B, Free1, Free2),
    digit(Digit, Free2, Free),
    Sum is A + B + Carry,
    Digit =:= Sum mod 10,
    Next is Sum // 10.

digit(Letter, Free, Free) :- nonvar(Letter), !.
digit(Letter, Free, Left) :- pick(Letter, Free, Left).

pick(X, [X|Rest], Rest).
pick(X, [Other|Rest], [Other|Left]) :- pick(X, Rest, Left).
