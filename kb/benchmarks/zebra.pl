% The zebra puzzle: unification and backtracking. A house is h(Colour, Owner, Pet, Drink, Smoke).

work(Owner) :-
    Street = [h(_, norwegian, _, _, _), _, h(_, _, _, milk, _), _, _],
    among(h(red, english, _, _, _), Street),
    among(h(_, spanish, dog, _, _), Street),
    among(h(green, _, _, coffee, _), Street),
    among(h(_, ukrainian, _, tea, _), Street),
    before(h(ivory, _, _, _, _), h(green, _, _, _, _), Street),
    among(h(_, _, snails, _, old_gold), Street),
    among(h(yellow, _, _, _, kools), Street),
    beside(h(_, _, _, _, chesterfield), h(_, _, fox, _, _), Street),
    beside(h(_, _, _, _, kools), h(_, _, horse, _, _), Street),
    among(h(_, _, _, juice, lucky_strike), Street),
    among(h(_, japanese, _, _, parliament), Street),
    beside(h(_, norwegian, _, _, _), h(blue, _, _, _, _), Street),
    among(h(_, Owner, zebra, _, _), Street).

among(House, [House|_]).
among(House, [_|Rest]) :- among(House, Rest).

before(Left, Right, [Left, Right|_]).
before(Left, Right, [_|Rest]) :- before(Left, Right, Rest).

beside(A, B, Street) :- before(A, B, Street).
beside(A, B, Street) :- before(B, A, Street).
