% Definite clause grammars, and the expansion of terms as they are loaded.

phrase(Body, List) :- '$phrase'(Body, List, [], phrase/2).

phrase(Body, List, Rest) :- '$phrase'(Body, List, Rest, phrase/3).

'$phrase'(Body, List, Rest, Context) :-
    ( list(Body) -> true ; '$must_be'(callable, Body, Context) ),
    ( list(List) -> true ; '$may_be'(list, List, Context) ),
    ( list(Rest) -> true ; '$may_be'(list, Rest, Context) ),
    '$grammar_body'(Body, Start, End, Goal), Start = List, End = Rest, call(Goal).

'C'([Terminal|Rest], Terminal, Rest).

expand_term(Term, Expanded) :- var(Term), !, Expanded = Term.
expand_term(Term, Expanded) :-
    (   '$procedure'(term_expansion, 2, _, _), '$in'(user, term_expansion(Term, Result)) -> true
    ;   Result = Term
    ),
    ( is_list(Result) -> '$expand_rules'(Result, Expanded) ; '$expand_rule'(Result, Expanded) ).

'$expand_rules'([], []).
'$expand_rules'([Term|Terms], [Clause|Clauses]) :-
    '$expand_rule'(Term, Clause), '$expand_rules'(Terms, Clauses).

'$expand_rule'(Term, Clause) :- nonvar(Term), Term = (_ --> _), !, dcg_translate_rule(Term, Clause).
'$expand_rule'(Clause, Clause).

% For the loader.
'$expand_clause'(Term, Clauses) :-
    expand_term(Term, Expanded), ( is_list(Expanded) -> Clauses = Expanded ; Clauses = [Expanded] ).

dcg_translate_rule((Left --> Right), Clause) :- nonvar(Left), Left = (Symbol, Pushed), !,
    '$nonterminal'(Symbol, Start, End, Head),
    '$grammar_body'(Right, Start, Middle, Body), '$terminals'(Pushed, End, Middle, Push),
    Clause = (Head :- Body, Push).
dcg_translate_rule((Left --> Right), Clause) :-
    '$nonterminal'(Left, Start, End, Head), '$grammar_body'(Right, Start, End, Body),
    '$terminals_in_head'(Body, Start, Rest), Clause = (Head :- Rest).

% Terminals that open a rule go into its head, where indexing sees them.
'$terminals_in_head'(Body, Start, Rest) :- Body = (X = List), X == Start, list(List), !,
    Start = List, Rest = true.
'$terminals_in_head'(Body, Start, Rest) :- Body = (First, Rest), nonvar(First), First = (X = List),
    X == Start, list(List), !, Start = List.
'$terminals_in_head'(Body, _, Body).

'$grammar_body'(Body, S0, S, Goal) :- var(Body), !, Goal = phrase(Body, S0, S).
'$grammar_body'((A, B), S0, S, (GoalA, GoalB)) :- !,
    '$grammar_body'(A, S0, S1, GoalA), '$grammar_body'(B, S1, S, GoalB).
'$grammar_body'((A ; B), S0, S, (GoalA ; GoalB)) :- !,
    '$grammar_body'(A, S0, S, GoalA), '$grammar_body'(B, S0, S, GoalB).
'$grammar_body'('|'(A, B), S0, S, Goal) :- !, '$grammar_body'((A ; B), S0, S, Goal).
'$grammar_body'((A -> B), S0, S, (GoalA -> GoalB)) :- !,
    '$grammar_body'(A, S0, S1, GoalA), '$grammar_body'(B, S1, S, GoalB).
'$grammar_body'((A *-> B), S0, S, (GoalA *-> GoalB)) :- !,
    '$grammar_body'(A, S0, S1, GoalA), '$grammar_body'(B, S1, S, GoalB).
'$grammar_body'(\+ A, S0, S, (\+ Goal, S0 = S)) :- !, '$grammar_body'(A, S0, _, Goal).
'$grammar_body'({Goal}, S0, S, (Goal, S0 = S)) :- !.
'$grammar_body'({}, S0, S, S0 = S) :- !.
'$grammar_body'(!, S0, S, (!, S0 = S)) :- !.
'$grammar_body'([], S0, S, S0 = S) :- !.
'$grammar_body'([X|Xs], S0, S, Goal) :- !, '$terminals'([X|Xs], S0, S, Goal).
'$grammar_body'(String, S0, S, Goal) :- string(String, _, _), !,
    name(String, Codes), '$terminals'(Codes, S0, S, Goal).
'$grammar_body'(Symbol, S0, S, Goal) :- '$nonterminal'(Symbol, S0, S, Goal).

'$terminals'(List, S0, S, S0 = Joined) :- '$must_be'(list, List, (-->)/2), append(List, S, Joined).

'$nonterminal'(Symbol, S0, S, Goal) :-
    ( callable(Symbol), \+ list(Symbol) -> true ; '$type_error'(callable, Symbol, (-->)/2) ),
    Symbol =.. Parts, append(Parts, [S0, S], Longer), Goal =.. Longer.
