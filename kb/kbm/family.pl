% All three classes of clause in one store.
%
%     psi2 kbm family.db load kb/kbm/family.pl
%     psi2 kbm family.db query 'ancestor(X, tarao)'
%     psi2 kbm family.db query 'likes(tarao, What)' --mode facts

% UCG: unit clauses, ground.
parent(ichiro, hanako).
parent(ichiro, jiro).
parent(ume, hanako).
parent(ume, jiro).
parent(hanako, tarao).
parent(jiro, yuki).

age(ichiro, 71).
age(ume, 68).
age(hanako, 40).
age(jiro, 37).
age(tarao, 9).
age(yuki, 4).

% One table may mix the classes: a UCG, a UCV (a unit clause with variables) and an NUC.
likes(tarao, trains).
likes(_, rice).
likes(Child, Grandparent) :- parent(Parent, Child), parent(Grandparent, Parent).

% NUC: non-unit clauses.
ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- parent(Z, Y), ancestor(X, Z).

childless(X) :- age(X, _), \+ parent(X, _).

stage(X, Stage) :- age(X, Age), ( Age < 20 -> Stage = child ; Stage = adult ).

descendants(X, Sorted) :- setof(Y, ancestor(X, Y), Sorted).
