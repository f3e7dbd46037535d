% Quakers are pacifists and republicans are not. Nixon is both, so the answer sets differ.

pos(pacifist(fox)). pos(pacifist(penn)). pos(pacifist(mott)).
neg(pacifist(grant)). neg(pacifist(taft)). neg(pacifist(reagan)).

quaker(fox). quaker(penn). quaker(mott). quaker(nixon).
republican(grant). republican(taft). republican(reagan). republican(nixon).
