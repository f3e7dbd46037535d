% Example 3.1 of the LELP paper: half of the birds fly, and nothing tells which.

pos(flies(1)). pos(flies(2)). pos(flies(3)). pos(flies(4)).
neg(flies(5)). neg(flies(6)). neg(flies(7)). neg(flies(8)).

bird(1). bird(2). bird(3). bird(4). bird(5). bird(6). bird(7). bird(8).
