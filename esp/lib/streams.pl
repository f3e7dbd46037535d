% Input and output: the predicates that backtrack, and DEC-10 Prolog's.

stream_property(Stream, Property) :-
    '$stream_properties'(Stream, Property, Pairs),
    member(Stream-Property, Pairs).

current_op(Priority, Type, Name) :-
    '$operators'(Priority, Type, Name, Operators),
    member(op(Priority, Type, Name), Operators).

current_char_conversion(From, To) :-
    '$conversions'(From, To, Pairs),
    member(From-To, Pairs).

see(Name) :- '$named_stream'(Name, read, Stream), set_input(Stream).
tell(Name) :- '$named_stream'(Name, write, Stream), set_output(Stream).
append(Name) :- '$named_stream'(Name, append, Stream), set_output(Stream).

seeing(Name) :- current_input(Stream), '$stream_name'(Stream, Name).
telling(Name) :- current_output(Stream), '$stream_name'(Stream, Name).

seen :- current_input(Stream), close(Stream).
told :- current_output(Stream), close(Stream).

%   A file that is open already goes on from where it was left.
'$named_stream'(Name, Mode, Stream) :-
    (   Mode == read -> Direction = input, User = user_input
    ;   Direction = output, User = user_output
    ),
    (   Name == user -> Stream = User
    ;   is_stream(Name) -> Stream = Name
    ;   atom(Name), stream_property(Stream, file_name(Name)), stream_property(Stream, Direction)
    ->  true
    ;   open(Name, Mode, Stream)
    ).

'$stream_name'(Stream, Name) :-
    (   stream_property(Stream, alias(Alias)), ( Alias == user_input ; Alias == user_output )
    ->  Name = user
    ;   stream_property(Stream, file_name(File)) -> Name = File
    ;   Name = Stream
    ).

get0(Code) :- get_code(Code).
get0(Stream, Code) :- get_code(Stream, Code).

get(Code) :- current_input(Stream), get(Stream, Code).
get(Stream, Code) :-
    get_code(Stream, Next),
    ( Next >= 0, Next =< 32 -> get(Stream, Code) ; Code = Next ).

skip(Character) :- current_input(Stream), skip(Stream, Character).
skip(Stream, Character) :-
    '$code_of'(Character, Code),
    repeat,
    get_code(Stream, Next),
    ( Next =:= Code ; Next < 0 ),
    !.

put(Character) :- '$code_of'(Character, Code), put_code(Code).
put(Stream, Character) :- '$code_of'(Character, Code), put_code(Stream, Code).

'$code_of'(Character, Code) :-
    (   atom(Character) -> char_code(Character, Code)
    ;   nonvar(Character), Character = [Only] -> Code is Only
    ;   Code is Character
    ).

ttyflush :- flush_output(user_output).
