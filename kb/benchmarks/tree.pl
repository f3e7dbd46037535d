% Inserts 2,000 pseudo-random keys into a binary search tree, copying the path each time.

work(Depth) :- grow(2000, 1, leaf, Tree), depth(Tree, Depth).

grow(0, _, Tree, Tree) :- !.
grow(Count, Seed, Tree0, Tree) :-
    Key is (Seed * 75 + 74) mod 65537,
    insert(Tree0, Key, Tree1),
    Left is Count - 1,
    grow(Left, Key, Tree1, Tree).

insert(leaf, Key, node(leaf, Key, leaf)).
insert(node(Left, Root, Right), Key, Tree) :-
    (   Key < Root -> Tree = node(New, Root, Right), insert(Left, Key, New)
    ;   Key > Root -> Tree = node(Left, Root, New), insert(Right, Key, New)
    ;   Tree = node(Left, Root, Right)
    ).

depth(leaf, 0).
depth(node(Left, _, Right), Depth) :- depth(Left, A), depth(Right, B), Depth is max(A, B) + 1.
