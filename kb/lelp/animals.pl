% Example 3.2 of the LELP paper: animals do not fly, birds do, and penguins do not.

neg(flies(1)). neg(flies(2)).
pos(flies(3)). pos(flies(4)). pos(flies(5)).
neg(flies(6)). neg(flies(7)). neg(flies(8)). neg(flies(9)).
neg(flies(10)). neg(flies(11)). neg(flies(12)).

pen(1). pen(2).
bird(3). bird(4). bird(5).
bird(X) :- pen(X).
animal(6). animal(7). animal(8). animal(9). animal(10). animal(11). animal(12).
animal(X) :- bird(X).
