% KL0's built-ins that are no single instruction, and what ESP's objects need at run time.

% ---- Numbers ----

minus(X, Y) :- Y is -X.
complement(X, Y) :- Y is \ X.
increment(X, Y) :- Y is X + 1.
decrement(X, Y) :- Y is X - 1.

divide_with_remainder(X, Y, Quotient, Remainder) :-
    Quotient is X // Y,
    Remainder is X rem Y.

integer_to_floating_point(Integer, Float) :- Float is float(Integer // 1).
floating_point_to_integer(Float, Integer) :- Integer is truncate(Float * 1.0).

% ---- Vectors ----

% The part is of the same kind as the whole.
subvector(Vector, At, Count, Part) :-
    '$vector_length'(Vector, Length, subvector/4),
    '$check_range'(At, Count, Length, subvector/4),
    (   heap_vector(Vector, _)
    ->  new_heap_vector(New, Count),
        '$copy_elements'(Count, Vector, At, New, 0)
    ;   new_stack_vector(New, Count),
        '$share_elements'(Count, Vector, At, New)
    ),
    Part = New.

set_subvector(Vector, At, Count, From) :-
    '$vector_length'(Vector, Length, set_subvector/4),
    '$vector_length'(From, Available, set_subvector/4),
    '$check_range'(At, Count, Length, set_subvector/4),
    '$check_range'(0, Count, Available, set_subvector/4),
    '$copy_elements'(Count, From, 0, Vector, At).

vector_to_list(Vector, Tail, List) :-
    '$vector_length'(Vector, Length, vector_to_list/3),
    '$list_elements'(Length, Vector, Tail, List).

'$vector_length'(Vector, Length, _) :- heap_vector(Vector, Length), !.
'$vector_length'(Vector, Length, _) :- stack_vector(Vector, Length), !.
'$vector_length'(Other, _, Context) :- '$kl0_type_error'(vector, Other, Context).

% From the last element down, so that a vector can be copied further up itself.
'$copy_elements'(0, _, _, _, _) :- !.
'$copy_elements'(Count, From, Source, To, Target) :-
    Last is Count - 1,
    Read is Source + Last,
    Written is Target + Last,
    vector_element(From, Read, Element),
    set_vector_element(To, Written, Element),
    '$copy_elements'(Last, From, Source, To, Target).

'$share_elements'(0, _, _, _) :- !.
'$share_elements'(Count, From, Source, To) :-
    Last is Count - 1,
    Read is Source + Last,
    vector_element(From, Read, Element),
    vector_element(To, Last, Element),
    '$share_elements'(Last, From, Source, To).

'$list_elements'(0, _, Tail, List) :- !, List = Tail.
'$list_elements'(Count, Vector, Tail, List) :-
    Last is Count - 1,
    vector_element(Vector, Last, Element),
    '$list_elements'(Last, Vector, [Element|Tail], List).

% ---- Strings ----

substring(String, At, Count, Part) :-
    '$string_shape'(String, Length, Bits, substring/4),
    '$check_range'(At, Count, Length, substring/4),
    new_string(New, Count, Bits),
    '$copy_down'(Count, String, At, New, 0),
    Part = New.

string_tail(String, At, Tail) :-
    '$string_shape'(String, Length, _, string_tail/3),
    '$check_range'(At, 0, Length, string_tail/3),
    Count is Length - At,
    substring(String, At, Count, Tail).

set_substring(String, At, Count, From) :-
    '$string_shape'(String, Length, _, set_substring/4),
    '$string_shape'(From, Available, _, set_substring/4),
    '$check_range'(At, Count, Length, set_substring/4),
    '$check_range'(0, Count, Available, set_substring/4),
    '$copy_down'(Count, From, 0, String, At).

move_string_elements(String, At, Count, By) :-
    '$string_shape'(String, Length, _, move_string_elements/4),
    Target is At + By,
    '$check_range'(At, Count, Length, move_string_elements/4),
    '$check_range'(Target, Count, Length, move_string_elements/4),
    (   By > 0
    ->  '$copy_down'(Count, String, At, String, Target)
    ;   '$copy_up'(Count, String, At, Target)
    ).

% Looks from From to To, both included, and backwards if To is the smaller.
search_character(String, From, To, Code, At) :-
    '$string_shape'(String, Length, _, search_character/5),
    (   From =< To
    ->  Stop is min(To + 1, Length),
        From < Stop,
        '$search'(From, Stop, 1, String, Code, At)
    ;   Start is min(From, Length - 1),
        Stop is To - 1,
        To >= 0,
        Start > Stop,
        '$search'(Start, Stop, -1, String, Code, At)
    ).

'$search'(Here, _, _, String, Code, At) :-
    string_element(String, Here, Element),
    Element == Code,
    !,
    At = Here.
'$search'(Here, Stop, Step, String, Code, At) :-
    Next is Here + Step,
    Next =\= Stop,
    '$search'(Next, Stop, Step, String, Code, At).

'$string_shape'(String, Length, Bits, _) :- string(String, Length, Bits), !.
'$string_shape'(Other, _, _, Context) :- '$kl0_type_error'(string, Other, Context).

'$copy_down'(0, _, _, _, _) :- !.
'$copy_down'(Count, From, Source, To, Target) :-
    Last is Count - 1,
    Read is Source + Last,
    Written is Target + Last,
    string_element(From, Read, Element),
    set_string_element(To, Written, Element),
    '$copy_down'(Last, From, Source, To, Target).

'$copy_up'(0, _, _, _) :- !.
'$copy_up'(Count, String, Source, Target) :-
    string_element(String, Source, Element),
    set_string_element(String, Target, Element),
    Left is Count - 1,
    NextSource is Source + 1,
    NextTarget is Target + 1,
    '$copy_up'(Left, String, NextSource, NextTarget).

% ---- Errors ----

'$check_range'(At, Count, Length, _) :-
    integer(At), integer(Count), At >= 0, Count >= 0, Count =< Length - At, !.
'$check_range'(At, _, _, Context) :- \+ integer(At), '$kl0_type_error'(integer, At, Context).
'$check_range'(_, Count, _, Context) :-
    \+ integer(Count), '$kl0_type_error'(integer, Count, Context).
'$check_range'(At, Count, Length, Context) :-
    throw(error(domain_error(range_within(Length), At+Count), Context)).

'$kl0_type_error'(_, Culprit, Context) :- var(Culprit), throw(error(instantiation_error, Context)).
'$kl0_type_error'(Type, Culprit, Context) :- throw(error(type_error(Type, Culprit), Context)).

% ---- Method calls that are built at run time, or made from Prolog ----

:(Call) :- nonvar(Call), Call = :(Ancestor, Message), !, '$qualified'(Ancestor, instance, Message).
:(Message) :-
    '$receiver'(Message, Name, Receiver),
    '$sending_goal'(Receiver, Name, Message, 2, Goal),
    '$in'(system, Goal).

:(Module, Goal) :- Module == user, !, '$in'(user, Goal).
:(Ancestor, Message) :- '$qualified'(Ancestor, class, Message).

'$qualified'(Ancestor, Side, Message) :-
    '$receiver'(Message, _, Receiver),
    '$qualified_goal'(Ancestor, Side, Receiver, Message, Module, Goal),
    '$in'(Module, Goal).

% Nothing has evaluated a #(Name) that was read or built at run time.
'$receiver'(Message, Name, Receiver) :-
    stack_vector(Message, Length),
    Length > 1,
    !,
    first(Message, Name),
    second(Message, Given),
    (   nonvar(Given),
        Given = #(Class)
    ->  '$class_named'(Class, Receiver)
    ;   Receiver = Given
    ).
'$receiver'(Other, _, _) :- '$kl0_type_error'(method_call, Other, (:)/1).

'$refute'(Object, Name, Arguments) :-
    '$sending_goal'(Object, Name, Arguments, 0, Goal),
    '$in'(system, Goal).

% ---- Classes ----

% If it goes wrong, the class's next use tries again.
'$initialise_class'(Class, Module, Goal) :-
    catch('$in'(Module, Goal), Ball, ('$unlink_class'(Class), throw(Ball))),
    !.
'$initialise_class'(Class, _, _) :-
    '$object_class'(Class, _, Name, _, _),
    '$unlink_class'(Class),
    throw(error(initialisation_failed(class, Name), (:)/1)).

'$undefined_slot'(Object, Access, Name, Value) :-
    '$method'(undefined_slot, Object, Access, Name, Value, 0).

'$no_method'(Class, Name, Arity) :-
    throw(error(existence_error(method, :(Class, Name/Arity)), Name/Arity)).

'$no_slot'(Class, Name) :-
    throw(error(existence_error(slot, :(Class, Name)), (!)/2)).
