% Diagnosis of a two-bit ripple-carry adder that is given 1 + 3 and shows 2 instead of 4.
%
%     psi2 abduce kb/abduce/adder.pl -g observed
%     psi2 abduce kb/abduce/adder.pl -g 'value(sum(1), 1), value(carry(1), Carry)'
%
% A cost stands for -log of a probability, so the cheapest explanation is the likeliest.

observed :- value(sum(0), 0), value(sum(1), 1), value(carry(1), 0).

input(a(0), 1).  input(a(1), 0).
input(b(0), 1).  input(b(1), 1).
input(carry(-1), 0).

% gate(Name, Kind, Input, Input): a gate is named after the wire that it drives.
bit(0).  bit(1).
gate(half(I), xor, a(I), b(I)) :- bit(I).
gate(sum(I), xor, half(I), carry(J)) :- bit(I), J is I - 1.
gate(both(I), and, a(I), b(I)) :- bit(I).
gate(passed(I), and, half(I), carry(J)) :- bit(I), J is I - 1.
gate(carry(I), or, both(I), passed(I)) :- bit(I).

value(Wire, V) :- input(Wire, V).
value(Gate, V) :-
    gate(Gate, Kind, Left, Right), works(Gate),
    value(Left, X), value(Right, Y), computes(Kind, X, Y, V).
value(Gate, V) :- stuck(Gate, V).

computes(and, X, Y, V) :- V is X /\ Y.
computes(or, X, Y, V) :- V is X \/ Y.
computes(xor, X, Y, V) :- V is (X + Y) mod 2.

hypothesis(works(Gate), 0.1) :- gate(Gate, _, _, _).
hypothesis(stuck(Gate, V), Cost) :- gate(Gate, Kind, _, _), rarity(Kind, Cost), bit(V).

rarity(and, 4).  rarity(or, 5).  rarity(xor, 3).

false :- works(Gate), stuck(Gate, _).
false :- stuck(Gate, 0), stuck(Gate, 1).
