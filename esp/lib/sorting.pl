% Stable merge sorts. Each kind has its own merge, so that the inner loop only compares.

sort(List, Sorted) :-
    '$list_length'(List, Length, sort/2), '$may_be'(list, Sorted, sort/2),
    '$sort'(Length, set, List, Result, _), Sorted = Result.

msort(List, Sorted) :-
    '$list_length'(List, Length, msort/2), '$sort'(Length, bag, List, Result, _), Sorted = Result.

keysort(Pairs, Sorted) :-
    '$list_length'(Pairs, Length, keysort/2), '$must_be_pairs'(Pairs),
    '$may_be'(list, Sorted, keysort/2), '$may_be_pairs'(Sorted),
    '$sort'(Length, keys, Pairs, Result, _), Sorted = Result.

'$must_be_pairs'([]).
'$must_be_pairs'([Pair|Pairs]) :-
    ( nonvar(Pair), Pair = _-_ -> true ; '$type_error'(pair, Pair, keysort/2) ),
    '$must_be_pairs'(Pairs).

'$may_be_pairs'(List) :- list(List), !,
    List = [Pair|Pairs], '$may_be'(pair, Pair, keysort/2), '$may_be_pairs'(Pairs).
'$may_be_pairs'(_).

predsort(Compare, List, Sorted) :-
    '$list_length'(List, Length, predsort/3),
    '$sort'(Length, by(Compare), List, Result, _), Sorted = Result.

sort(Key, Order, List, Sorted) :-
    '$must_be'(natural, Key, sort/4), '$must_be'(atom, Order, sort/4),
    '$list_length'(List, Length, sort/4),
    (   '$sort_order'(Order, Direction, Repeats) -> true
    ;   '$error'(domain_error(order, Order), sort/4)
    ),
    '$keyed'(List, Key, Pairs), '$sort_pairs'(Direction, Length, Pairs, Ordered),
    ( Repeats == keep -> pairs_values(Ordered, Sorted) ; '$first_values'(Ordered, Sorted) ).

'$sort_order'(@<, up, drop).
'$sort_order'(@=<, up, keep).
'$sort_order'(@>, down, drop).
'$sort_order'(@>=, down, keep).

'$keyed'([], _, []).
'$keyed'([X|Xs], N, [Key-X|Pairs]) :-
    (   N =:= 0 -> Key = X
    ;   '$must_be'(compound, X, sort/4), arg(N, X, Key) -> true
    ;   '$error'(existence_error(argument, N, X), sort/4)
    ),
    '$keyed'(Xs, N, Pairs).

'$sort_pairs'(up, Length, Pairs, Ordered) :- '$sort'(Length, keys, Pairs, Ordered, _).
'$sort_pairs'(down, Length, Pairs, Ordered) :-
    reverse(Pairs, Backwards), '$sort'(Length, keys, Backwards, Up, _), reverse(Up, Ordered).

'$first_values'([], []).
'$first_values'([Key-Value|Pairs], [Value|Values]) :-
    '$same_key'(Pairs, Key, _, Rest), '$first_values'(Rest, Values).

% Sorts the first N elements of a list, and gives the rest of it.
'$sort'(N, Kind, List, Sorted, Rest) :- N > 2, !,
    Half is N >> 1, Other is N - Half,
    '$sort'(Half, Kind, List, Left, Middle), '$sort'(Other, Kind, Middle, Right, Rest),
    '$merge'(Kind, Left, Right, Sorted).
'$sort'(2, Kind, [X, Y|Rest], Sorted, Rest) :- !, '$merge'(Kind, [X], [Y], Sorted).
'$sort'(1, _, [X|Rest], [X], Rest) :- !.
'$sort'(0, _, Rest, [], Rest).

'$merge'(set, [X|Xs], Ys, Merged) :- '$merge_sets'(Ys, X, Xs, Merged).
'$merge'(bag, [X|Xs], [Y|Ys], Merged) :- '$merge_bags'(X, Xs, Y, Ys, Merged).
'$merge'(keys, [X|Xs], [Y|Ys], Merged) :-
    X = XKey-_, Y = YKey-_, '$merge_keys'(XKey, X, Xs, YKey, Y, Ys, Merged).
'$merge'(by(Compare), Xs, Ys, Merged) :- '$merge_by'(Xs, Ys, Compare, Merged).

% Merges the first argument with [X|Xs]. Equal elements are identical, so the sides may change.
'$merge_sets'([], X, Xs, [X|Xs]).
'$merge_sets'([Y|Ys], X, Xs, [Least|Merged]) :-
    compare(Order, X, Y),
    (   Order == (>) -> Least = Y, '$merge_sets'(Ys, X, Xs, Merged)
    ;   Order == (<) -> Least = X, '$merge_sets'(Xs, Y, Ys, Merged)
    ;   '$merge_sets'(Ys, X, Xs, [Least|Merged])
    ).

'$merge_bags'(X, Xs, Y, Ys, Merged) :- X @=< Y, !,
    Merged = [X|Rest],
    ( Xs == [] -> Rest = [Y|Ys] ; Xs = [Next|More], '$merge_bags'(Next, More, Y, Ys, Rest) ).
'$merge_bags'(X, Xs, Y, Ys, [Y|Rest]) :-
    ( Ys == [] -> Rest = [X|Xs] ; Ys = [Next|More], '$merge_bags'(X, Xs, Next, More, Rest) ).

'$merge_keys'(XKey, X, Xs, YKey, Y, Ys, Merged) :- XKey @=< YKey, !,
    Merged = [X|Rest],
    (   Xs == [] -> Rest = [Y|Ys]
    ;   Xs = [Next|More], Next = Key-_, '$merge_keys'(Key, Next, More, YKey, Y, Ys, Rest)
    ).
'$merge_keys'(XKey, X, Xs, _, Y, Ys, [Y|Rest]) :-
    (   Ys == [] -> Rest = [X|Xs]
    ;   Ys = [Next|More], Next = Key-_, '$merge_keys'(XKey, X, Xs, Key, Next, More, Rest)
    ).

'$merge_by'([], Ys, _, Ys).
'$merge_by'([X|Xs], Ys, Compare, Merged) :-
    (   Ys == [] -> Merged = [X|Xs]
    ;   Ys = [Y|More], call(Compare, Order, X, Y), !,
        (   Order == (<) -> Merged = [X|Rest], '$merge_by'(Xs, Ys, Compare, Rest)
        ;   Order == (>) -> Merged = [Y|Rest], '$merge_by'([X|Xs], More, Compare, Rest)
        ;   Order == (=), '$merge_by'([X|Xs], More, Compare, Merged)
        )
    ).
