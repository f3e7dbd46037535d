% The predicates on atoms that can have several solutions, and the classes of characters.

atom_concat(Front, Back, Whole) :- var(Whole), !,
    '$must_be'(atom, Front, atom_concat/3), '$must_be'(atom, Back, atom_concat/3),
    '$join'([Front, Back], '', Whole).
atom_concat(Front, Back, Whole) :-
    '$may_be'(atom, Front, atom_concat/3), '$may_be'(atom, Back, atom_concat/3),
    '$must_be'(atom, Whole, atom_concat/3),
    atom_length(Whole, Total),
    (   atom(Front) -> atom_length(Front, Split)
    ;   atom(Back) -> atom_length(Back, Length), Split is Total - Length
    ;   between(0, Total, Split)
    ),
    Length is Total - Split,
    '$sub_atom'(Whole, 0, Split, Front), '$sub_atom'(Whole, Split, Length, Back).

sub_atom(Atom, Before, Length, After, Sub) :-
    Context = sub_atom/5,
    '$must_be'(atom, Atom, Context), '$may_be'(atom, Sub, Context),
    '$may_be'(natural, Before, Context), '$may_be'(natural, Length, Context),
    '$may_be'(natural, After, Context),
    atom_length(Atom, Total),
    ( atom(Sub) -> atom_length(Sub, Length) ; true ),
    (   atom(Sub), var(Before), var(After)
    ->  '$find_atom'(Atom, Sub, 0, First), '$occurrence'(Atom, Sub, First, Before),
        After is Total - Before - Length
    ;   '$three_parts'(Total, Before, Length, After), '$sub_atom'(Atom, Before, Length, Sub)
    ).

'$occurrence'(Atom, Sub, Here, Before) :-
    From is Here + 1, '$find_atom'(Atom, Sub, From, Next), !,
    ( Before = Here ; '$occurrence'(Atom, Sub, Next, Before) ).
'$occurrence'(_, _, Here, Here).

'$three_parts'(Total, Before, Length, After) :- var(Before), integer(After), !,
    Front is Total - After, '$two_parts'(Front, Before, Length).
'$three_parts'(Total, Before, Length, After) :-
    '$two_parts'(Total, Before, Rest), '$two_parts'(Rest, Length, After).

'$two_parts'(Total, X, Y) :- var(X), integer(Y), !, Y =< Total, X is Total - Y.
'$two_parts'(Total, X, Y) :- between(0, Total, X), Y is Total - X.

atomic_list_concat(Parts, Atom) :- '$must_be_parts'(Parts, atomic_list_concat/2),
    '$join'(Parts, '', Atom).

atomic_list_concat(Parts, Separator, Atom) :-
    '$must_be'(atomic, Separator, atomic_list_concat/3),
    (   ( ground(Parts) ; var(Atom) ; Separator == '' )
    ->  '$must_be_parts'(Parts, atomic_list_concat/3), '$join'(Parts, Separator, Atom)
    ;   '$must_be'(atomic, Atom, atomic_list_concat/3),
        '$join'([Atom], '', Whole), '$join'([Separator], '', Gap),
        '$split'(Whole, Gap, 0, Parts)
    ).

'$must_be_parts'(Parts, Context) :- '$must_be'(list, Parts, Context), '$all_atomic'(Parts, Context).

'$all_atomic'([], _).
'$all_atomic'([X|Xs], Context) :- '$must_be'(atomic, X, Context), '$all_atomic'(Xs, Context).

'$split'(Whole, Gap, From, Parts) :- '$find_atom'(Whole, Gap, From, At), !,
    Parts = [Part|Rest], Length is At - From, '$sub_atom'(Whole, From, Length, Part),
    atom_length(Gap, Width), Next is At + Width, '$split'(Whole, Gap, Next, Rest).
'$split'(Whole, _, From, [Last]) :- sub_atom(Whole, From, _, 0, Last).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

atom_number(Atom, Number) :- var(Atom), !,
    '$must_be'(number, Number, atom_number/2), '$join'([Number], '', Atom).
atom_number(Atom, Number) :- '$must_be'(atom, Atom, atom_number/2), '$atom_number'(Atom, Number).

name(Atomic, Codes) :- var(Atomic), !,
    atom_codes(Atom, Codes), ( '$atom_number'(Atom, Number) -> Atomic = Number ; Atomic = Atom ).
name(Atomic, Codes) :-
    '$must_be'(atomic, Atomic, name/2), '$join'([Atomic], '', Atom), atom_codes(Atom, Codes).

gensym(Base, Atom) :-
    '$must_be'(atom, Base, gensym/2), '$join'(['$gensym ', Base], '', Counter),
    '$count_up'(Counter, Number), '$join'([Base, Number], '', Atom).

char_type(Character, Type) :- '$character_type'(char, Character, Type).

code_type(Character, Type) :- '$character_type'(code, Character, Type).

% Either takes a character or a code. One that is unbound ranges over ASCII.
'$character_type'(Form, Character, Type) :-
    (   var(Character) -> between(0, 127, Code), '$character_form'(Form, Code, Character)
    ;   '$character_form'(Form, Code, Character)
    ),
    '$character'(Code, Class, Lower, Upper),
    (   nonvar(Type) -> once('$of_type'(Type, Form, Code, Class, Lower, Upper))
    ;   '$of_type'(Type, Form, Code, Class, Lower, Upper)
    ).

'$character_form'(_, Code, Given) :- integer(Given), !, Code = Given.
'$character_form'(code, Code, Given) :- var(Given), !, Given = Code.
'$character_form'(_, Code, Given) :- char_code(Given, Code).

'$of_type'(alpha, _, _, Class, _, _) :- memberchk(Class, [letter, digit]).
'$of_type'(alnum, _, Code, Class, _, _) :- memberchk(Class, [letter, digit]), Code =\= 0'_.
'$of_type'(csym, _, _, Class, _, _) :- memberchk(Class, [letter, digit]).
'$of_type'(csymf, _, _, letter, _, _).
'$of_type'(digit, _, _, digit, _, _).
'$of_type'(digit(Weight), _, Code, digit, _, _) :- Weight is Code - 0'0.
'$of_type'(space, _, _, layout, _, _).
'$of_type'(white, _, Code, _, _, _) :- memberchk(Code, [9, 32]).
'$of_type'(end_of_line, _, Code, _, _, _) :- memberchk(Code, [10, 13]).
'$of_type'(punct, _, Code, Class, _, _) :- ( Class == symbol ; Code =:= 0'_ ).
'$of_type'(graph, _, _, Class, _, _) :- memberchk(Class, [letter, digit, symbol]).
'$of_type'(ascii, _, Code, _, _, _) :- Code < 128.
'$of_type'(upper, _, Code, _, Lower, _) :- Lower =\= Code.
'$of_type'(lower, _, Code, _, _, Upper) :- Upper =\= Code.
'$of_type'(upper(Other), Form, Code, _, Lower, _) :-
    Lower =\= Code, '$character_form'(Form, Lower, Other).
'$of_type'(lower(Other), Form, Code, _, _, Upper) :-
    Upper =\= Code, '$character_form'(Form, Upper, Other).
'$of_type'(to_lower(Other), Form, _, _, Lower, _) :- '$character_form'(Form, Lower, Other).
'$of_type'(to_upper(Other), Form, _, _, _, Upper) :- '$character_form'(Form, Upper, Other).
