% Terms as text, and listings.

writeln(Term) :- write(Term), nl.
writeln(Stream, Term) :- write(Stream, Term), nl(Stream).

print(Term) :- format('~p', [Term]).

print(Stream, Term) :- format(Stream, '~p', [Term]).

format(Control, Arguments) :-
    '$portray_arguments'(Control, Arguments, Ready), '$format'(Control, Ready).

format(Sink, Control, Arguments) :-
    (   compound(Sink), \+ Sink = '$stream'(_)
    ->  with_output_to(Sink, format(Control, Arguments))
    ;   '$portray_arguments'(Control, Arguments, Ready), '$format'(Sink, Control, Ready)
    ).

% What the program's portray/1 prints for a subterm takes that subterm's place.
'$portray_arguments'(Control, Arguments, Ready) :- '$procedure'(portray, 1, _, _), !,
    '$format_uses'(Control, Uses),
    ( is_list(Arguments) -> List = Arguments ; List = [Arguments] ),
    '$portray_printed'(Uses, List, Ready).
'$portray_arguments'(_, Arguments, Arguments).

'$portray_printed'([Use|Uses], [Argument|Arguments], [Ready|Rest]) :- !,
    ( Use =:= 0'p -> '$portray'(Argument, Ready) ; Ready = Argument ),
    '$portray_printed'(Uses, Arguments, Rest).
'$portray_printed'(_, Arguments, Arguments).

'$portray'(Term, Ready) :- var(Term), !, Ready = Term.
'$portray'(Term, '$portrayed'(Text)) :- with_output_to(atom(Text), '$in'(user, portray(Term))), !.
'$portray'(Term, Ready) :- list(Term), !, '$portray_elements'(Term, Ready).
'$portray'(Term, Ready) :-
    Term =.. [Name|Arguments], '$portray_elements'(Arguments, Parts), Ready =.. [Name|Parts].

'$portray_elements'(List, [Ready|Rest]) :- list(List), !,
    List = [Term|Terms], '$portray'(Term, Ready), '$portray_elements'(Terms, Rest).
'$portray_elements'(End, Ready) :- ( End == [] -> Ready = [] ; '$portray'(End, Ready) ).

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
