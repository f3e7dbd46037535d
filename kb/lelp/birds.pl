% Example 2.5 of the LELP paper: birds fly, but for penguins and the bird c.

pos(flies(1)). pos(flies(2)). pos(flies(3)). pos(flies(4)). pos(flies(5)). pos(flies(6)).
neg(flies(a)). neg(flies(b)). neg(flies(c)). neg(flies(d)).

bird(1). bird(2). bird(3). bird(4). bird(5). bird(c).
bird(X) :- pen(X).
pen(a). pen(b). pen(d).
