% Checking arguments. Each Context is the Name/Arity that the error will name.

'$error'(Formal, Context) :- throw(error(Formal, Context)).

'$type_error'(_, Culprit, Context) :- var(Culprit), !, '$error'(instantiation_error, Context).
'$type_error'(Type, Culprit, Context) :- '$error'(type_error(Type, Culprit), Context).

'$must_be'(atom, X, _) :- atom(X), !.
'$must_be'(atomic, X, _) :- atomic(X), !.
'$must_be'(integer, X, _) :- integer(X), !.
'$must_be'(number, X, _) :- number(X), !.
'$must_be'(compound, X, _) :- compound(X), !.
'$must_be'(callable, X, _) :- callable(X), !.
'$must_be'(pair, X, _) :- nonvar(X), X = _-_, !.
'$must_be'(natural, X, _) :- integer(X), X >= 0, !.
'$must_be'(natural, X, Context) :- integer(X), !,
    '$error'(domain_error(not_less_than_zero, X), Context).
'$must_be'(natural, X, Context) :- !, '$type_error'(integer, X, Context).
'$must_be'(list, X, Context) :- !, '$list_length'(X, _, Context).
'$must_be'(Type, X, Context) :- '$type_error'(Type, X, Context).

% The same for an argument that may be unbound, or a list that may be partial.
'$may_be'(_, X, _) :- var(X), !.
'$may_be'(list, X, _) :- '$skip_list'(X, 0, _, End), ( var(End) ; End == [] ), !.
'$may_be'(Type, X, Context) :- '$must_be'(Type, X, Context).

'$list_length'(List, Length, Context) :-
    '$skip_list'(List, 0, Length, End),
    (   End == [] -> true
    ;   var(End) -> '$error'(instantiation_error, Context)
    ;   '$error'(type_error(list, List), Context)
    ).

% Counts the cells of a list, and gives whatever ends it. A long one is checked once for a cycle.
'$skip_list'(List, N0, N, End) :- list(List), !,
    List = [_|Rest], N1 is N0 + 1,
    ( N1 =\= 1000000 -> true ; '$must_be_acyclic'(Rest) ),
    '$skip_list'(Rest, N1, N, End).
'$skip_list'(End, N, N, End).

'$must_be_arity'(Arity, Context) :-
    '$must_be'(natural, Arity, Context),
    '$fixed_flag'(max_arity, Most),
    ( Arity =< Most -> true ; '$error'(representation_error(max_arity), Context) ).

'$must_be_indicator'(Indicator, Name, Arity, Context) :-
    (   nonvar(Indicator), Indicator = Name/Arity -> true
    ;   '$type_error'(predicate_indicator, Indicator, Context)
    ),
    ( nonvar(Name), nonvar(Arity) -> true ; '$error'(instantiation_error, Context) ),
    '$must_be'(atom, Name, Context),
    '$must_be_arity'(Arity, Context).

must_be(Type, X) :- '$must_be'(atom, Type, must_be/2), '$user_must_be'(Type, X).

'$user_must_be'(var, X) :- !,
    ( var(X) -> true ; '$error'(uninstantiation_error(X), must_be/2) ).
'$user_must_be'(list, X) :- !, '$must_be'(list, X, must_be/2).
'$user_must_be'(Type, X) :- '$has_type'(Type, X, Test), !,
    (   call(Test) -> true
    ;   ( Type == nonneg ; Type == positive_integer ), \+ integer(X)
    ->  '$type_error'(integer, X, must_be/2)
    ;   '$type_error'(Type, X, must_be/2)
    ).
'$user_must_be'(Type, _) :- '$error'(existence_error(type, Type), must_be/2).

'$has_type'(nonneg, X, (integer(X), X >= 0)).
'$has_type'(positive_integer, X, (integer(X), X > 0)).
'$has_type'(boolean, X, (X == true ; X == false)).
'$has_type'(Type, X, call(Type, X)) :-
    memberchk(Type, [atom, atomic, callable, compound, float, integer, nonvar, number]).

type_error(Type, Culprit) :- '$error'(type_error(Type, Culprit), _).
domain_error(Domain, Culprit) :- '$error'(domain_error(Domain, Culprit), _).
existence_error(Kind, Culprit) :- '$error'(existence_error(Kind, Culprit), _).
instantiation_error(_) :- '$error'(instantiation_error, _).
