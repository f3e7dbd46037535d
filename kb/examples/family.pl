% A family tree, to show facts, rules, recursion and backtracking.
%
%     psi2 run kb/examples/family.pl -g main

parent(haru, aiko).
parent(haru, ken).
parent(aiko, mei).
parent(ken, sora).
parent(mei, yuki).

ancestor(Elder, Younger) :- parent(Elder, Younger).
ancestor(Elder, Younger) :- parent(Elder, Child), ancestor(Child, Younger).

sibling(One, Other) :- parent(Parent, One), parent(Parent, Other), One \== Other.

cousin(One, Other) :- parent(Parent, One), sibling(Parent, Sibling), parent(Sibling, Other).

main :-
    findall(Elder, ancestor(Elder, yuki), Elders),
    format("Ancestors of yuki: ~w~n", [Elders]),
    forall(cousin(One, Other), format("~w is a cousin of ~w~n", [One, Other])).
