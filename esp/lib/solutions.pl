% All the solutions of a goal.

findall(Template, Goal, List) :-
    '$may_be'(list, List, findall/3), findall(Template, Goal, List, []).

% The solutions outlive backtracking as a chain of heap vectors {Frozen, Next}. Bag is its head,
% and points at its last link.
findall(Template, Goal, List, End) :-
    new_heap_vector(Bag, 2), set_first(Bag, Bag),
    '$gather'(Template, Goal, Bag),
    second(Bag, Link), '$gathered'(Link, List, End).

'$gather'(Template, Goal, Bag) :-
    call(Goal),
    freeze(Template, Frozen), new_heap_vector(Link, 2), set_first(Link, Frozen),
    first(Bag, Last), set_second(Last, Link), set_first(Bag, Link),
    fail.
'$gather'(_, _, _).

'$gathered'(Link, List, End) :- integer(Link), !, List = End.
'$gathered'(Link, [Solution|List], End) :-
    first(Link, Frozen), melt(Frozen, Solution),
    second(Link, Next), '$gathered'(Next, List, End).

bagof(Template, Goal, Bag) :- '$may_be'(list, Bag, bagof/3), '$bagof'(Template, Goal, Bag).

setof(Template, Goal, Set) :-
    '$may_be'(list, Set, setof/3), '$bagof'(Template, Goal, Bag), sort(Bag, Set).

_ ^ Goal :- call(Goal).

'$bagof'(Template, Quantified, Bag) :-
    '$unquantified'(Quantified, Goal, Template, Hidden),
    '$variables'(Hidden, Bound), '$variables'(Bound-Goal, All), append(Bound, Free, All),
    '$bags'(Free, Template, Goal, Bag).

'$unquantified'(Quantified, Goal, Hidden0, Hidden) :- nonvar(Quantified), Quantified = X^Inner, !,
    '$unquantified'(Inner, Goal, X-Hidden0, Hidden).
'$unquantified'(Goal, Goal, Hidden, Hidden).

'$bags'([], Template, Goal, Bag) :- findall(Template, Goal, Found, []), Found = [_|_], Bag = Found.
'$bags'([X|Xs], Template, Goal, Bag) :-
    findall([X|Xs]-Template, Goal, Pairs, []),
    '$share_variables'(Pairs, _), keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
    member([X|Xs]-Bag, Groups).

% Gives all witnesses the same variables in the same order, so that variants become identical.
'$share_variables'([], _).
'$share_variables'([Witness-_|Pairs], Shared) :-
    ( ground(Witness) -> true ; '$variables'(Witness, Own), append(Own, _, Shared) ),
    '$share_variables'(Pairs, Shared).

aggregate_all(Kind, Goal, Result) :-
    '$must_be'(callable, Kind, aggregate_all/3), '$aggregate'(Kind, Goal, Result).

'$aggregate'(count, Goal, Count) :- !, '$aggregate'(sum(1), Goal, Count).
'$aggregate'(count(_), Goal, Count) :- !, '$aggregate'(sum(1), Goal, Count).
'$aggregate'(sum(X), Goal, Sum) :- !,
    new_heap_vector(Total, 1),
    (   call(Goal), first(Total, Old), New is Old + X, set_first(Total, New), fail
    ;   first(Total, Sum)
    ).
'$aggregate'(bag(X), Goal, Bag) :- !, findall(X, Goal, Bag).
'$aggregate'(set(X), Goal, Set) :- !, findall(X, Goal, Bag), sort(Bag, Set).
'$aggregate'(max(X), Goal, Max) :- !, '$extreme'(>, X, [], Goal, Max, _).
'$aggregate'(min(X), Goal, Min) :- !, '$extreme'(<, X, [], Goal, Min, _).
'$aggregate'(max(X, Witness), Goal, max(Max, Its)) :- !, '$extreme'(>, X, Witness, Goal, Max, Its).
'$aggregate'(min(X, Witness), Goal, min(Min, Its)) :- !, '$extreme'(<, X, Witness, Goal, Min, Its).
'$aggregate'(Kind, _, _) :- '$error'(domain_error(aggregate, Kind), aggregate_all/3).

'$extreme'(Order, X, Witness, Goal, Value, Its) :-
    findall(X-Witness, Goal, [X0-Witness0|Pairs], []),
    Value0 is X0, '$best'(Pairs, Order, Value0, Witness0, Value-Its).

'$best'([], _, Value, Witness, Value-Witness).
'$best'([X-Witness|Pairs], Order, Value0, Witness0, Best) :-
    Value is X,
    (   ( Order == (>) -> Value > Value0 ; Value < Value0 )
    ->  '$best'(Pairs, Order, Value, Witness, Best)
    ;   '$best'(Pairs, Order, Value0, Witness0, Best)
    ).
