% Asserts 500 facts, then retracts each while keeping their sum in a counter.

:- dynamic(item/2).
:- dynamic(total/1).

work(Sum) :- fill(500), assertz(total(0)), drain(500), retract(total(Sum)).

fill(0) :- !.
fill(Key) :- Square is Key * Key, assertz(item(Key, Square)), Next is Key - 1, fill(Next).

drain(0) :- !.
drain(Key) :-
    retract(item(Key, Square)),
    retract(total(Sum0)),
    !,
    Sum is Sum0 + Square,
    assertz(total(Sum)),
    Next is Key - 1,
    drain(Next).
