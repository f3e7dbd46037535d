% Association lists as AVL trees: t is empty, and t(Key, Value, Height, Left, Right) is a node.

empty_assoc(t).

get_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    compare(Order, Key, Here),
    (   Order == (<) -> get_assoc(Key, Left, Value)
    ;   Order == (>) -> get_assoc(Key, Right, Value)
    ;   Value = Found
    ).

put_assoc(Key, Assoc, Value, New) :-
    '$must_be'(callable, Assoc, put_assoc/4), '$put_assoc'(Assoc, Key, Value, New).

'$put_assoc'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put_assoc'(t(Here, Old, Height, Left, Right), Key, Value, New) :-
    compare(Order, Key, Here),
    (   Order == (<) -> '$put_assoc'(Left, Key, Value, Side),
        '$balance'(Here, Old, Side, Right, New)
    ;   Order == (>) -> '$put_assoc'(Right, Key, Value, Side),
        '$balance'(Here, Old, Left, Side, New)
    ;   New = t(Here, Value, Height, Left, Right)
    ).

del_assoc(Key, t(Here, Old, _, Left, Right), Value, New) :-
    compare(Order, Key, Here),
    (   Order == (<) -> del_assoc(Key, Left, Value, Side), '$balance'(Here, Old, Side, Right, New)
    ;   Order == (>) -> del_assoc(Key, Right, Value, Side), '$balance'(Here, Old, Left, Side, New)
    ;   Right == t -> Value = Old, New = Left
    ;   Value = Old, del_min_assoc(Right, Next, Its, Side), '$balance'(Next, Its, Left, Side, New)
    ).

del_min_assoc(t(Here, Old, _, Left, Right), Key, Value, New) :-
    (   Left == t -> Key = Here, Value = Old, New = Right
    ;   del_min_assoc(Left, Key, Value, Side), '$balance'(Here, Old, Side, Right, New)
    ).

del_max_assoc(Assoc, Key, Value, New) :-
    max_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, New).

% Joins two trees whose heights differ by at most two.
'$balance'(Key, Value, Left, Right, Tree) :-
    '$height'(Left, LeftHeight), '$height'(Right, RightHeight), Lean is LeftHeight - RightHeight,
    (   Lean > 1 -> '$rotate_right'(Left, Key, Value, Right, Tree)
    ;   Lean < -1 -> '$rotate_left'(Right, Key, Value, Left, Tree)
    ;   ( Lean > 0 -> Height is LeftHeight + 1 ; Height is RightHeight + 1 ),
        Tree = t(Key, Value, Height, Left, Right)
    ).

'$height'(t, 0).
'$height'(t(_, _, Height, _, _), Height).

'$taller'(One, Other) :- '$height'(One, Height), '$height'(Other, Less), Height > Less.

'$rotate_right'(t(K1, V1, _, Outer, Inner), Key, Value, Right, Tree) :-
    (   '$taller'(Inner, Outer)
    ->  Inner = t(K2, V2, _, A, B),
        '$balance'(K1, V1, Outer, A, Low), '$balance'(Key, Value, B, Right, High),
        '$balance'(K2, V2, Low, High, Tree)
    ;   '$balance'(Key, Value, Inner, Right, High), '$balance'(K1, V1, Outer, High, Tree)
    ).

'$rotate_left'(t(K1, V1, _, Inner, Outer), Key, Value, Left, Tree) :-
    (   '$taller'(Inner, Outer)
    ->  Inner = t(K2, V2, _, A, B),
        '$balance'(Key, Value, Left, A, Low), '$balance'(K1, V1, B, Outer, High),
        '$balance'(K2, V2, Low, High, Tree)
    ;   '$balance'(Key, Value, Left, Inner, Low), '$balance'(K1, V1, Low, Outer, Tree)
    ).

list_to_assoc(Pairs, Assoc) :-
    '$must_be'(list, Pairs, list_to_assoc/2), '$put_pairs'(Pairs, t, Assoc).

'$put_pairs'([], Assoc, Assoc).
'$put_pairs'([Pair|Pairs], Assoc0, Assoc) :-
    '$must_be'(pair, Pair, list_to_assoc/2), Pair = Key-Value,
    '$put_assoc'(Assoc0, Key, Value, Assoc1), '$put_pairs'(Pairs, Assoc1, Assoc).

assoc_to_list(Assoc, Pairs) :-
    '$must_be'(callable, Assoc, assoc_to_list/2), '$assoc_pairs'(Assoc, Pairs, []).

'$assoc_pairs'(t, End, End).
'$assoc_pairs'(t(Key, Value, _, Left, Right), Pairs, End) :-
    '$assoc_pairs'(Left, Pairs, [Key-Value|Rest]), '$assoc_pairs'(Right, Rest, End).

assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs).

min_assoc(t(Here, Found, _, Left, _), Key, Value) :-
    ( Left == t -> Key = Here, Value = Found ; min_assoc(Left, Key, Value) ).

max_assoc(t(Here, Found, _, _, Right), Key, Value) :-
    ( Right == t -> Key = Here, Value = Found ; max_assoc(Right, Key, Value) ).
