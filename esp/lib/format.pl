% Terms as text, and listings.

writeln(Term) :- write(Term), nl.
writeln(Stream, Term) :- write(Stream, Term), nl(Stream).

print(Term) :- nonvar(Term), current_predicate(portray/1), '$in'(user, portray(Term)), !.
print(Term) :- writeq(Term).

print(Stream, Term) :- with_output_to(atom(Text), print(Term)), write(Stream, Text).

format(Sink, Control, Arguments) :-
    (   compound(Sink), \+ Sink = '$stream'(_)
    ->  with_output_to(Sink, format(Control, Arguments))
    ;   '$format'(Sink, Control, Arguments)
    ).

with_output_to(Sink, Goal) :-
    current_output(Old),
    '$open_capture'(Sink, Stream),
    set_output(Stream),
    (   catch(Goal, Ball, '$abandon_capture'(Stream, Old, throw(Ball)))
    ->  set_output(Old),
        '$close_capture'(Stream, Sink)
    ;   '$abandon_capture'(Stream, Old, fail)
    ).

'$abandon_capture'(Stream, Old, Then) :- set_output(Old), close(Stream), call(Then).

term_to_atom(Term, Atom) :- '$term_text'(Term, Atom, atom(Atom)).
term_string(Term, String) :- '$term_text'(Term, String, string(String)).

'$term_text'(Term, Text, Sink) :-
    (   var(Text) -> with_output_to(Sink, writeq(Term))
    ;   read_term_from_atom(Text, Term, [])
    ).

atom_to_term(Atom, Term, Bindings) :- read_term_from_atom(Atom, Term, [variable_names(Bindings)]).

listing :- listing(_).

listing(Wanted) :-
    (   nonvar(Wanted), Wanted = [First|Rest] -> listing(First), listing(Rest)
    ;   ( Wanted = Name/Arity -> true ; Name = Wanted ),
        current_predicate(Name/Arity),
        '$list_predicate'(Name, Arity),
        nl,
        fail
    ;   true
    ).

'$list_predicate'(Name, Arity) :-
    '$procedure'(Name, Arity, static, Count), !,
    forall(( between(1, Count, N), '$static_clause'(Name, Arity, N, Head, Body) ),
           portray_clause((Head :- Body))).
'$list_predicate'(Name, Arity) :-
    format(':- dynamic(~q).~n~n', [Name/Arity]),
    functor(Head, Name, Arity),
    forall(clause(Head, Body), portray_clause((Head :- Body))).
