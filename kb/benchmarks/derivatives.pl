% Symbolic differentiation: indexing on structures, and building them.

work(Size) :-
    derive(((((x * x) * x) * x) * x) * (x + 1) / (x ^ 3 - log(exp(x) + 2)), x, First),
    derive(First, x, Second),
    size(Second, 0, Size).

derive(U + V, X, DU + DV) :- !, derive(U, X, DU), derive(V, X, DV).
derive(U - V, X, DU - DV) :- !, derive(U, X, DU), derive(V, X, DV).
derive(U * V, X, DU * V + U * DV) :- !, derive(U, X, DU), derive(V, X, DV).
derive(U / V, X, (DU * V - U * DV) / V ^ 2) :- !, derive(U, X, DU), derive(V, X, DV).
derive(U ^ N, X, DU * N * U ^ M) :- !, M is N - 1, derive(U, X, DU).
derive(exp(U), X, exp(U) * DU) :- !, derive(U, X, DU).
derive(log(U), X, DU / U) :- !, derive(U, X, DU).
derive(X, X, 1) :- !.
derive(_, _, 0).

% The terms of the outermost sum or quotient.
size(U + V, Size0, Size) :- !, size(U, Size0, Size1), size(V, Size1, Size).
size(U - V, Size0, Size) :- !, size(U, Size0, Size1), size(V, Size1, Size).
size(U / _, Size0, Size) :- !, size(U, Size0, Size).
size(_, Size0, Size) :- Size is Size0 + 1.
