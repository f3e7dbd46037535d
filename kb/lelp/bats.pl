% Parallel defaults (section 3.1 of the LELP paper): birds fly and mammals do not, and each default
% has its exceptions. Nothing is said of whether pingu, vlad and nemo fly.

pos(flies(robin)). pos(flies(wren)). pos(flies(swift)). pos(flies(crow)).
pos(flies(pipistrelle)). pos(flies(noctule)).
neg(flies(dog)). neg(flies(cat)). neg(flies(horse)). neg(flies(whale)).
neg(flies(emperor)). neg(flies(adelie)).

bird(robin). bird(wren). bird(swift). bird(crow).
bird(X) :- penguin(X).
penguin(emperor). penguin(adelie). penguin(pingu).
mammal(dog). mammal(cat). mammal(horse). mammal(whale).
mammal(X) :- bat(X).
bat(pipistrelle). bat(noctule). bat(vlad).
fish(nemo).
