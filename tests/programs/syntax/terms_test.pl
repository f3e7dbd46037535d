% Reading and writing terms, operators (ISO 8.14), format/2 and listings.

:- discontiguous test/1.

fails_with(Goal, Formal) :- raises(Goal, error(Formal, _)).
prints(Goal, Expected) :- with_output_to(atom(Text), Goal), expect(Text, Expected).

test(writing) :- forall(written(Goal, Text), prints(Goal, Text)).

written(write(['a b', '$VAR'(27), 1 + 2]), '[a b,B1,1+2]').
written(writeq(['a b', '$VAR'(1), '$VAR'(x)]), '[''a b'',B,''$VAR''(x)]').
written(write_canonical(['$VAR'(1) + {a}]), '''.''(+(''$VAR''(1),{}(a)),[])').
written(write_term('$VAR'(1) - 'A', []), '$VAR(1)-A').
written(write_term(f(X, Y, X), [variable_names(['P' = X, 'Q' = Y, 'R' = X])]), 'f(P,Q,P)').
written(write_term([a, f(g(h)), b, c, d], [max_depth(4)]), '[a,f(g(...)),b|...]').
written(write_term(a = b, [priority(699)]), '(a=b)').
written(write_term(f(a, [b, c]), [spacing(next_argument)]), 'f(a, [b, c])').
written(write_term(!(#(c), s), [dialect(esp)]), '#c!s').
written(print(f('A')), 'f(''A'')').
written(print(secret(1)), hidden).
written(print(f('A', [secret(1), b|secret(2)]) - 1), 'f(''A'',[hidden,b|hidden])-1').
written(format('~~~*c~`~t~w~13|~p', [1, 0'a, secret(1), secret(1)]), '~a~~secret(1)hidden').
written(writeq([-(a ^ 2), -(-(a)), +(1 ^ 2)]), '[- (a^2),- -a,+1^2]').
written(portray_clause(p(X, _, 'A', X)), 'p(A, _, ''A'', A).\n').
written(portray_clause((p(X) :- a, ( b, c -> X = 1 ; \+ d ))),
        'p(A) :-\n    a,\n    (   b,\n        c\n    ->  A = 1\n    ;   \\+d\n    ).\n').
written(listing(counter/1), ':- dynamic(counter/1).\n\ncounter(0).\n\n').
written(listing(portray), 'portray(secret(_)) :-\n    write(hidden).\n\n').

:- dynamic counter/1.
counter(0).

portray(secret(_)) :- write(hidden).

test(variables_keep_their_names) :-
    with_output_to(atom(Text), write(f(X, _, X))),
    term_to_atom(f(A, B, C), Text), A == C, A \== B.

test(read_options) :-
    read_term_from_atom('f(X, _, Y, X, _Z)', f(A, B, C, _, D),
                        [variables(All), variable_names(Names), singletons(Singles)]),
    expect(All-Names-Singles, [A, B, C, D]-['X' = A, 'Y' = C, '_Z' = D]-['Y' = C, '_Z' = D]).

test(double_quotes) :-
    findall(Term, ( member(Flag, [chars, atom, codes]), set_prolog_flag(double_quotes, Flag),
                    term_to_atom(Term, '"ab"') ), Terms),
    expect(Terms, [[a, b], ab, [97, 98]]).

test(operators) :-
    op(200, xfy, [likes, hates]), term_to_atom(Term, 'a likes b hates c'),
    expect(Term, likes(a, hates(b, c))), prints(writeq(Term), 'a likes b hates c'),
    fails_with(op(200, xf, likes), permission_error(create, operator, likes)),
    op(0, xfy, [likes, hates]), \+ current_op(_, _, likes),
    findall(P-T, current_op(P, T, -), Minus), expect(Minus, [200-fy, 500-yfx]).

test(character_conversion) :-
    char_conversion(&, ','), current_char_conversion(From, ','), From == (&),
    fails_with(term_to_atom(_, 'a & b'), syntax_error(_)),
    set_prolog_flag(char_conversion, on), term_to_atom(Term, 'a & ''&'''),
    set_prolog_flag(char_conversion, off), char_conversion(&, &),
    expect(Term, (a, &)).

test(formatting) :-
    forall(formatted(Control, Arguments, Text), prints(format(Control, Arguments), Text)).

formatted('~w ~q ~a ~s~i~~~2n', ['A', 'A', 'A', "A", x], 'A ''A'' A A~\n\n').
formatted("~w", alone, alone).
formatted('~d ~2d ~2d ~D ~2D', [-1, 5, -1234, 1234567, 123456],
          '-1 0.05 -12.34 1,234,567 1,234.56').
formatted('~2f ~0f ~3e ~g ~10f', [3.14159, 7, 1234.5, 0.5, 0.1],
          '3.14 7 1.234e+03 0.5 0.1000000000').
formatted('~8r ~16R ~c~*c', [8, 255, 97, 2, 98], '10 FF abb').
formatted('~w~6|~w', [会議, b], '会議    b').
formatted('~t~w~4|~t~w~t~5+~`*t~12|', [a, b], '   a  b  ***').
formatted('long~2|x~nab~+c~N~N', [], 'longx\nab      c\n').

test(columns_count_earlier_output) :- prints(( write(ab), format('~4|c') ), 'ab  c').

test(sinks) :-
    format(codes(Codes), '~w', [ab]), format(chars(Chars), ab, []), expect(Codes-Chars, "ab"-[a, b]),
    current_output(Stream),
    \+ with_output_to(atom(_), fail), raises(with_output_to(atom(_), throw(up)), up),
    current_output(Stream).

test(errors) :- forall(error(Goal, Formal), fails_with(Goal, Formal)).

error(write_term(a, [quoted(true)|_]), instantiation_error).
error(write_term(a, [quoted(_)]), instantiation_error).
error(write_term(a, foo), type_error(list, foo)).
error(write_term(a, [quoted(no)]), domain_error(write_option, quoted(no))).
error(write_term(a, [variable_names([a])]), domain_error(write_option, variable_names([a]))).
error(read_term(_, [bar]), domain_error(read_option, bar)).
error(read(user_output, _), permission_error(input, stream, user_output)).
error(term_to_atom(_, '- = -'), syntax_error(_)).
error(op(max, xfy, a), type_error(integer, max)).
error(op(1201, xfy, a), domain_error(operator_priority, 1201)).
error(op(30, yfy, a), domain_error(operator_specifier, yfy)).
error(op(30, xfy, 0), type_error(list, 0)).
error(op(30, xfy, [a|_]), instantiation_error).
error(op(30, xfy, [a, f(b)]), type_error(atom, f(b))).
error(op(1000, xfy, ','), permission_error(modify, operator, ',')).
error(op(999, xfy, '|'), permission_error(create, operator, '|')).
error(op(200, xfy, {}), permission_error(create, operator, {})).
error(current_op(1201, _, _), domain_error(operator_priority, 1201)).
error(current_op(_, _, 5), type_error(atom, 5)).
error(char_conversion(ab, c), representation_error(character)).
error(current_char_conversion(1, _), type_error(character, 1)).
error(format('~w', []), format(_)).
error(format('', [a]), format(_)).
error(format('~z', []), format(_)).
error(format('~d', [a]), type_error(integer, a)).
error(format(_, []), instantiation_error).
error(format(foo(_), a, []), domain_error(output_sink, _)).
