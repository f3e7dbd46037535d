% Integers as relations, and random numbers, which are the same in every run.

between(Low, High, X) :-
    integer(Low), integer(High), var(X), !, Low =< High, '$between'(Low, High, X).
between(Low, High, X) :- integer(Low), integer(High), integer(X), !, Low =< X, X =< High.
between(Low, High, X) :- ( High == inf ; High == infinite ), !,
    '$must_be'(integer, Low, between/3), '$may_be'(integer, X, between/3),
    ( var(X) -> '$from'(Low, X) ; X >= Low ).
between(Low, High, X) :-
    '$must_be'(integer, Low, between/3), '$must_be'(integer, High, between/3),
    '$type_error'(integer, X, between/3).

'$between'(Low, High, X) :- Low >= High, !, X = Low.
'$between'(X, _, X).
'$between'(Low, High, X) :- Next is Low + 1, '$between'(Next, High, X).

'$from'(X, X).
'$from'(Low, X) :- Next is Low + 1, '$from'(Next, X).

succ(X, Y) :- integer(X), X >= 0, var(Y), !, Y is X + 1.
succ(X, Y) :-
    '$may_be'(natural, X, succ/2), '$must_be'(natural, Y, succ/2), Y > 0, X is Y - 1.

plus(X, Y, Z) :- nonvar(X), nonvar(Y), !, Z is X + Y.
plus(X, Y, Z) :- nonvar(X), !, Y is Z - X.
plus(X, Y, Z) :- X is Z - Y.

random(X) :- X is random_float.

random_between(Low, High, X) :- Low =< High, X is Low + random(High - Low + 1).

random(Low, High, X) :- integer(Low), integer(High), !, Low < High, X is Low + random(High - Low).
random(Low, High, X) :- X is Low + (High - Low) * random_float.

random_member(X, List) :-
    '$list_length'(List, Length, random_member/2), Length > 0, N is random(Length),
    nth0(N, List, X).

random_permutation(List, Shuffled) :-
    '$must_be'(list, List, random_permutation/2),
    '$random_keys'(List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).

'$random_keys'([], []).
'$random_keys'([X|Xs], [Key-X|Pairs]) :- Key is random(max_integer), '$random_keys'(Xs, Pairs).

set_random(Option) :- nonvar(Option), Option = seed(Seed), !,
    '$must_be'(integer, Seed, set_random/1), nb_setval('$seed', Seed).
set_random(Option) :- '$type_error'(random_option, Option, set_random/1).
