% Taking terms apart, making them and matching them. A compound term is a list cell, or a stack
% vector whose element 0 is its name.

X \= X :- !, fail.
_ \= _.

% For call/1. The inner compare is the instruction, which does not look at what Order was bound to.
compare(Order, X, Y) :-
    (   ( var(Order) ; Order == (<) ; Order == (=) ; Order == (>) ) -> compare(Order, X, Y)
    ;   '$bad_order'(Order)
    ).

functor(Term, Name, Arity) :- stack_vector(Term, Length), Length > 0, !,
    Arity is Length - 1, vector_element(Term, 0, Name).
functor(Term, Name, Arity) :- var(Term), !, '$new_term'(Name, Arity, Term).
functor(Term, Name, Arity) :- list(Term), !, Name = '.', Arity = 2.
functor(Term, Term, 0).

'$new_term'(Name, Arity, Term) :- Name == '.', Arity == 2, !, Term = [_|_].
'$new_term'(Name, Arity, Term) :- atom(Name), integer(Arity), Arity > 0, Arity < 256, !,
    '$new_vector'(Name, Arity, Term).
'$new_term'(Name, Arity, Term) :-
    ( nonvar(Name), nonvar(Arity) -> true ; '$error'(instantiation_error, functor/3) ),
    '$must_be'(atomic, Name, functor/3),
    '$must_be_arity'(Arity, functor/3),
    (   Arity =:= 0 -> Term = Name
    ;   '$must_be'(atom, Name, functor/3), '$new_vector'(Name, Arity, Term)
    ).

'$new_vector'(Name, Arity, Term) :-
    Length is Arity + 1, new_stack_vector(Term, Length), vector_element(Term, 0, Name).

arg(N, Term, Argument) :- integer(N), N > 0, stack_vector(Term, Length), N < Length, !,
    vector_element(Term, N, Argument).
arg(N, Term, Argument) :- N == 1, list(Term), !, Term = [Argument|_].
arg(N, Term, Argument) :- N == 2, list(Term), !, Term = [_|Argument].
arg(N, Term, _) :- '$check_arg'(N, Term), fail.

'$check_arg'(N, Term) :- integer(N), N >= 0, compound(Term), !.
'$check_arg'(N, Term) :-
    '$must_be'(integer, N, arg/3), '$must_be'(compound, Term, arg/3), '$must_be'(natural, N, arg/3).

Term =.. List :- nonvar(Term), !,
    '$parts'(Term, Parts),
    ( List = Parts -> true ; '$may_be'(list, List, (=..)/2), fail ).
Term =.. List :- '$list_length'(List, Length, (=..)/2), '$from_parts'(Length, List, Term).

'$parts'(Term, Parts) :- stack_vector(Term, Length), Length > 0, !,
    '$elements'(0, Length, Term, Parts).
'$parts'(Term, Parts) :- list(Term), !, Term = [Head|Tail], Parts = ['.', Head, Tail].
'$parts'(Term, [Term]).

'$elements'(I, Length, Vector, List) :- I < Length, !,
    vector_element(Vector, I, Element), List = [Element|Rest],
    J is I + 1, '$elements'(J, Length, Vector, Rest).
'$elements'(_, _, _, []).

'$from_parts'(0, List, _) :- !, '$error'(domain_error(non_empty_list, List), (=..)/2).
'$from_parts'(1, [Name], Term) :- !, '$must_be'(atomic, Name, (=..)/2), Term = Name.
'$from_parts'(3, [Name, Head, Tail], Term) :- Name == '.', !, Term = [Head|Tail].
'$from_parts'(Length, List, Term) :- List = [Name|_], atom(Name), Length < 256, !,
    new_stack_vector(Term, Length), '$elements'(0, Length, Term, List).
'$from_parts'(Length, List, Term) :-
    List = [Name|_], '$must_be'(atom, Name, (=..)/2),
    Arity is Length - 1, '$must_be_arity'(Arity, (=..)/2),
    new_stack_vector(Term, Length), '$elements'(0, Length, Term, List).

copy_term(Term, Copy) :- freeze(Term, Frozen), melt(Frozen, Copy).

% These walks do not end in their own call, so that a cyclic list fills the stack and is reported.
ground(Term) :- atomic(Term), !.
ground(Term) :- list(Term), !, Term = [Head|Tail], ground(Head), ground(Tail), nonvar(Tail).
ground(Term) :- stack_vector(Term, Length), '$ground_elements'(Length, Term).

'$ground_elements'(I, Vector) :- I > 0, !,
    J is I - 1, vector_element(Vector, J, Element),
    ground(Element), '$ground_elements'(J, Vector).
'$ground_elements'(_, _).

% Every occurrence of a variable, from left to right, as a difference list.
'$occurrences'(Term, List, End) :- var(Term), !, List = [Term|End].
'$occurrences'(Term, List, End) :- list(Term), !,
    Term = [Head|Tail], '$occurrences'(Head, List, Rest), '$occurrences'(Tail, Rest, Last),
    Last = End.
'$occurrences'(Term, List, End) :- stack_vector(Term, Length), !,
    '$occurrences'(Length, Term, List, End).
'$occurrences'(_, End, End).

'$occurrences'(I, Vector, List, End) :- I > 0, !,
    J is I - 1, vector_element(Vector, J, Element),
    '$occurrences'(Element, Rest, End), '$occurrences'(J, Vector, List, Rest).
'$occurrences'(_, _, End, End).

term_variables(Term, Variables) :-
    '$may_be'(list, Variables, term_variables/2), '$variables'(Term, Variables).

term_variables(Term, List, End) :- '$variables'(Term, Variables), append(Variables, End, List).

'$variables'(Term, Variables) :-
    '$occurrences'(Term, All, []), freeze(All, Frozen), melt(Frozen, Marks),
    '$first_occurrences'(All, Marks, Variables).

% Marking a copy of each variable finds the repeats in linear time.
'$first_occurrences'([], _, []).
'$first_occurrences'([Variable|All], [Mark|Marks], Variables) :-
    (   var(Mark) -> Mark = seen, Variables = [Variable|Rest] ; Variables = Rest ),
    '$first_occurrences'(All, Marks, Rest).

unify_with_occurs_check(X, Y) :- var(X), !, '$bind_checked'(X, Y).
unify_with_occurs_check(X, Y) :- var(Y), !, '$bind_checked'(Y, X).
unify_with_occurs_check(X, Y) :- list(X), !,
    X = [XHead|XTail], Y = [YHead|YTail],
    unify_with_occurs_check(XHead, YHead), unify_with_occurs_check(XTail, YTail).
unify_with_occurs_check(X, Y) :- stack_vector(X, Length), !,
    stack_vector(Y, Length), '$unify_elements'(0, Length, X, Y).
unify_with_occurs_check(X, X).

'$unify_elements'(I, Length, X, Y) :- I < Length, !,
    vector_element(X, I, XElement), vector_element(Y, I, YElement),
    unify_with_occurs_check(XElement, YElement),
    J is I + 1, '$unify_elements'(J, Length, X, Y).
'$unify_elements'(_, _, _, _).

'$bind_checked'(Variable, Term) :- compound(Term), !,
    '$occurrences'(Term, All, []), '$absent'(All, Variable), Variable = Term.
'$bind_checked'(Term, Term).

'$absent'([], _).
'$absent'([X|Xs], Variable) :- X \== Variable, '$absent'(Xs, Variable).

% A new heap vector unifies only with itself, so it stands for a variable that may not be bound.
subsumes_term(General, Specific) :-
    \+ \+ ( '$occurrences'(Specific, All, []), '$make_constants'(All), General = Specific ).

'$make_constants'([]).
'$make_constants'([X|Xs]) :- ( var(X) -> new_heap_vector(X, 1) ; true ), '$make_constants'(Xs).

variant(X, Y) :- freeze(X, XFrozen), freeze(Y, YFrozen), equal_frozen(XFrozen, YFrozen).

'=@='(X, Y) :- variant(X, Y).

'\\=@='(X, Y) :- \+ variant(X, Y).

% Passing a compound term a second time on one path is a cycle. The term to look out for is
% renewed at depths 1, 2, 4 and so on (Brent's method).
acyclic_term(Term) :- '$acyclic'(Term, [], 1).

'$acyclic'(Term, Watched, Depth) :- compound(Term), !,
    not_identical(Term, Watched),
    ( Depth /\ (Depth - 1) =:= 0 -> Next = Term ; Next = Watched ),
    Deeper is Depth + 1,
    (   list(Term)
    ->  Term = [Head|Tail], '$acyclic'(Head, Next, Deeper), '$acyclic'(Tail, Next, Deeper)
    ;   stack_vector(Term, Length), '$acyclic'(Length, Term, Next, Deeper)
    ).
'$acyclic'(_, _, _).

'$acyclic'(I, Vector, Watched, Depth) :- I > 0, !,
    J is I - 1, vector_element(Vector, J, Element),
    '$acyclic'(Element, Watched, Depth), '$acyclic'(J, Vector, Watched, Depth).
'$acyclic'(_, _, _, _).

cyclic_term(Term) :- \+ acyclic_term(Term).

numbervars(Term, Start, End) :-
    '$must_be'(integer, Start, numbervars/3),
    '$occurrences'(Term, All, []), '$number_variables'(All, Start, End).

numbervars(Term) :- numbervars(Term, 0, _).

'$number_variables'([], N, N).
'$number_variables'([X|Xs], N0, N) :-
    ( var(X) -> X = '$VAR'(N0), N1 is N0 + 1 ; N1 = N0 ),
    '$number_variables'(Xs, N1, N).

number_vars(Term, Start, End) :- numbervars(Term, Start, End).

term_hash(Term, Hash) :- ( ground(Term) -> hash(Term, Hash) ; true ).
