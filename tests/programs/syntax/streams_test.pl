% Streams, and the input and output of characters and bytes (ISO 8.11 to 8.13).

fails_with(Goal, Formal) :- raises(Goal, error(Formal, _)).

file_of(Text, Options, Stream) :-
    open(scratch, write, Out), write(Out, Text), close(Out),
    open(scratch, read, Stream, Options).

test(characters) :-
    file_of('a会', [], S),
    peek_char(S, a), get_char(S, a), peek_code(S, 20250), get_code(S, 20250),
    stream_property(S, end_of_stream(at)), at_end_of_stream(S),
    peek_char(S, end_of_file), get_char(S, end_of_file),
    stream_property(S, end_of_stream(past)),
    fails_with(get_char(S, _), permission_error(input, past_end_of_stream, S)),
    close(S).

test(eof_code) :-
    file_of('', [eof_action(eof_code)], S), get_code(S, -1), get_code(S, -1), close(S).

test(reset_sees_what_was_added) :-
    file_of('', [eof_action(reset)], S), get_char(S, end_of_file),
    open(scratch, append, Out), put_char(Out, b), close(Out),
    get_char(S, b), close(S).

test(bytes) :-
    open(scratch, write, Out, [type(binary)]),
    forall(member(Byte, [0, 192, 13, 255]), put_byte(Out, Byte)),
    fails_with(put_char(Out, a), permission_error(output, binary_stream, Out)),
    close(Out),
    open(scratch, read, In, [type(binary)]),
    findall(Byte, ( between(1, 5, _), get_byte(In, Byte) ), Bytes), close(In),
    expect(Bytes, [0, 192, 13, 255, -1]).

test(bytes_that_are_no_text) :-
    open(scratch, write, Out, [type(binary)]),
    forall(member(Byte, [97, 0, 98]), put_byte(Out, Byte)), close(Out),
    open(scratch, read, In), get_char(In, a),
    fails_with(get_char(In, _), representation_error(character)), close(In).

test(aliases_and_current_streams) :-
    file_of(ab, [alias(mine)], S), current_input(Old),
    fails_with(open(scratch, read, _, [alias(mine)]),
               permission_error(open, source_sink, alias(mine))),
    set_input(mine), current_input(S), get_char(a), close(mine), current_input(Old),
    fails_with(get_char(mine, _), domain_error(stream_or_alias, mine)),
    fails_with(get_char(S, _), existence_error(stream, S)).

test(properties) :-
    file_of(a, [alias(mine)], S),
    findall(P, ( stream_property(S, P), P \= position(_) ), Properties), close(S),
    expect(Properties, [file_name(scratch), mode(read), input, alias(mine), end_of_stream(not),
                        eof_action(error), reposition(false), type(text)]),
    findall(A, ( stream_property(T, output), stream_property(T, alias(A)) ), Aliases),
    expect(Aliases, [user_output, user_error]).

test(repositioning) :-
    file_of('é. b. ', [reposition(true)], S),
    read(S, é), stream_property(S, position(P)), read(S, b), read(S, end_of_file),
    set_stream_position(S, P), read(S, b), close(S),
    fails_with(set_stream_position(user_input, P), permission_error(reposition, stream, _)),
    fails_with(set_stream_position(user_input, foo), domain_error(stream_position, foo)).

test(read_stops_at_the_full_stop) :-
    file_of('a. b c. d.e. f', [], S),
    read(S, a), get_char(S, ' '),
    raises(read(S, _), error(syntax_error(_), file(scratch, 1, 6))),
    fails_with(read(S, _), syntax_error(_)), fails_with(read(S, _), syntax_error(_)),
    read(S, end_of_file), close(S).

test(lines) :-
    file_of('ab\n\nc', [], S),
    findall(Line, ( between(1, 4, _), read_line_to_codes(S, Line) ), Lines), close(S),
    expect(Lines, ["ab", "", "c", end_of_file]).

test(dec10) :-
    tell(scratch), telling(scratch), put(0'a), tab(1 + 1), put("b"), write('c.d'),
    tell(user), tell(scratch), put(e), told, telling(user),
    see(scratch), seeing(scratch), get0(0'a), get(0'b), skip("."), get0(0'd), get0(0'e), get0(-1),
    seen, seeing(user).

test(a_full_disk) :-
    open('/dev/full', write, S), write(S, a), fails_with(close(S), io_error(write, S)).

test(errors) :- forall(error(Goal, Formal), fails_with(Goal, Formal)).

error(open(_, read, _), instantiation_error).
error(open(f, write, _, [_]), instantiation_error).
error(open(f, write, _, [type(text)|_]), instantiation_error).
error(open(f, 1, _), type_error(atom, 1)).
error(open(f, write, _, bar), type_error(list, bar)).
error(open(f, write, s), uninstantiation_error(s)).
error(open(foo(1), read, _), domain_error(source_sink, foo(1))).
error(open(f, red, _), domain_error(io_mode, red)).
error(open(f, write, _, [bar]), domain_error(stream_option, bar)).
error(open(missing, read, _), existence_error(source_sink, missing)).
error(open('.', read, _), permission_error(open, source_sink, '.')).
error(open(f, append, _, [reposition(true)]),
      permission_error(open, source_sink, reposition(true))).
error(close(_), instantiation_error).
error(close(1), domain_error(stream_or_alias, 1)).
error(close(user_output, [foo]), domain_error(close_option, foo)).
error(current_output(foo), domain_error(stream, foo)).
error(set_input(user_output), permission_error(input, stream, user_output)).
error(flush_output(user_input), permission_error(output, stream, user_input)).
error(stream_property(foo, _), domain_error(stream, foo)).
error(stream_property(_, foo), domain_error(stream_property, foo)).
error(get_char(_, _), instantiation_error).
error(get_char(1), type_error(in_character, 1)).
error(peek_code(p), type_error(integer, p)).
error(get_code(-2), representation_error(in_character_code)).
error(get_byte(256), type_error(in_byte, 256)).
error(get_byte(user_input, _), permission_error(input, text_stream, user_input)).
error(put_char(_), instantiation_error).
error(put_char(ab), type_error(character, ab)).
error(put_code(-1), representation_error(character_code)).
error(put_byte(-1), type_error(byte, -1)).
error(nl(user_input), permission_error(output, stream, user_input)).
