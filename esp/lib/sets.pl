% Sets as lists in the standard order, without repeats.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

ord_union([], Union, Union).
ord_union([X|Xs], Ys, Union) :- '$merge_sets'(Ys, X, Xs, Union).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_add_element(Set, X, Larger) :- '$merge_sets'(Set, X, [], Larger).

ord_insert(Set, X, Larger) :- '$merge_sets'(Set, X, [], Larger).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Kept) :- '$ord_subtract'(Ys, X, Xs, Kept).

'$ord_subtract'([], X, Xs, [X|Xs]).
'$ord_subtract'([Y|Ys], X, Xs, Kept) :-
    compare(Order, X, Y),
    (   Order == (<) -> Kept = [X|Rest], ord_subtract(Xs, [Y|Ys], Rest)
    ;   Order == (>) -> '$ord_subtract'(Ys, X, Xs, Kept)
    ;   ord_subtract(Xs, Ys, Kept)
    ).

ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Both) :- '$ord_intersection'(Ys, X, Xs, Both).

'$ord_intersection'([], _, _, []).
'$ord_intersection'([Y|Ys], X, Xs, Both) :-
    compare(Order, X, Y),
    (   Order == (<) -> '$ord_intersection'(Xs, Y, Ys, Both)
    ;   Order == (>) -> '$ord_intersection'(Ys, X, Xs, Both)
    ;   Both = [X|Rest], ord_intersection(Xs, Ys, Rest)
    ).

ord_symdiff(Xs, Ys, Either) :-
    ord_subtract(Xs, Ys, OnlyXs), ord_subtract(Ys, Xs, OnlyYs), ord_union(OnlyXs, OnlyYs, Either).

ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    ( Order == (>) -> ord_subset([X|Xs], Ys) ; Order == (=), ord_subset(Xs, Ys) ).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_intersect(Xs, Ys) :- \+ ord_intersection(Xs, Ys, []).
