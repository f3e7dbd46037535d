% A target of two arguments that needs two rules: one inherits from a mother or from a father,
% unless one has been disowned.

pos(inherits(bea, ann)). pos(inherits(carl, ann)). pos(inherits(finn, bea)).
pos(inherits(gus, bea)). pos(inherits(bea, abe)). pos(inherits(carl, abe)).
pos(inherits(hal, carl)). pos(inherits(ida, carl)). pos(inherits(finn, dan)).
neg(inherits(gus, dan)). neg(inherits(jo, carl)).

mother(ann, bea). mother(ann, carl). mother(bea, finn). mother(bea, gus). mother(eve, hal).
father(abe, bea). father(abe, carl). father(carl, hal). father(carl, ida). father(carl, jo).
father(dan, finn). father(dan, gus). father(dan, kit).
disowned(dan, gus). disowned(carl, jo).
