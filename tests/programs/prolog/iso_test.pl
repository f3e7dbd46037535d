% The ISO core apart from streams and syntax, section by section of the standard.
% load: tests/programs/prolog/cases.pl

:- op(990, xfx, gives).
:- dynamic(legs/2).
:- dynamic(insect/1).
:- dynamic(empty/0).

legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).
insect(ant).
insect(bee).

elk(X) :- moose(X).

pair(1, 1).
pair(1, 1).
pair(1, 2).
pair(2, 1).
pair(2, 2).
pair(2, 2).

shape(1, f(_)).
shape(2, f(_)).

twice(!).
twice(true).

near(Expression, Value) :- X is Expression, float(X), abs(X - Value) < 0.0001.

test(control) :- cases([
    true gives yes, fail gives no, false gives no,
    call(!) gives yes, call((fail, _)) gives no, call((fail, call(1))) gives no,
    call(_) gives error(instantiation_error),
    call(1) gives error(type_error(callable, 1)),
    call((fail, 1)) gives error(type_error(callable, (fail, 1))),
    call((1 ; true)) gives error(type_error(callable, (1 ; true))),
    call((true, _)) gives error(instantiation_error),
    (Z = !, call((Z = !, pair(X, 2), Z))) gives X:[1],
    call((Z = !, pair(X, 2), Z)) gives X:[1, 2, 2],
    (!, fail ; true) gives no, (call(!), fail ; true) gives yes,
    (twice(X), !) gives X:[!], (twice(X), X) gives X:[!, true],
    (twice(X), \+ \+ !) gives X:[!, true], (twice(X), once(!)) gives X:[!, true],
    (X = 1, var(X)) gives no, (var(X), X = 1) gives X:[1], (X = true, call(X)) gives yes,
    (true ; fail) gives yes, (! ; call(3)) gives yes, (X = 1, ! ; X = 2) gives X:[1],
    (true -> true) gives yes, (fail -> true) gives no, (true -> fail) gives no,
    ((X = 1 ; X = 2) -> true) gives X:[1], (true -> (X = 1 ; X = 2)) gives X:[1, 2],
    (fail -> true ; true) gives yes, (true -> fail ; true) gives no,
    (fail -> true ; (X = 1 ; X = 2)) gives X:[1, 2],
    ((!, fail) -> true ; true) gives yes, ((! -> fail), true ; true) gives yes,
    (\+ true) gives no, (\+ !) gives no, (\+ (!, fail)) gives yes, (\+ 4 = 5) gives yes,
    call(\+ 3) gives error(type_error(callable, 3)), (\+ _) gives error(instantiation_error),
    once(repeat) gives yes, once(fail) gives no, (once(!), (X = 1 ; X = 2)) gives X:[1, 2],
    call(once(3)) gives error(type_error(callable, 3)), once(_) gives error(instantiation_error),
    (repeat, !, fail) gives no,
    call(integer, 3) gives yes, call(functor(F, c), 0) gives F:[c],
    call(call(call(atom_concat, pro), log), X) gives X:[prolog],
    call(;, X = 1, X = 2) gives X:[1, 2], call(;, (true -> fail), true) gives no,
    call(',', true, 1) gives error(type_error(callable, (true, 1))),
    undefined_here gives error(existence_error(procedure, undefined_here/0)),
    halt(_) gives error(instantiation_error), halt(a) gives error(type_error(integer, a))]).

test(catch_and_throw) :- cases([
    catch(true, _, 3) gives yes, catch(throw(b), X, true) gives X:[b],
    catch(throw(a), b, true) gives ball(a), throw(_) gives error(instantiation_error),
    (catch(true, _, fail), throw(late)) gives ball(late),
    catch((X = 1, throw(f(X))), f(Y), true) gives (X-Y):[_-1],
    catch(catch(throw(a), b, X = inner), a, X = outer) gives X:[outer],
    catch((pair(X, 2), (X > 1 -> throw(t) ; true)), t, X = caught) gives X:[1, caught],
    catch(number_chars(_, ['1', a, '0']), error(syntax_error(_), _), fail) gives no,
    catch(_, error(X, _), true) gives X:[instantiation_error]]).

test(unification) :- cases([
    1 = 1.0 gives no, f(X, b) = f(a, Y) gives (X-Y):[a-b], g(X) = f(X) gives no,
    f(X, 1) = f(X, 1, 2) gives no, 1 \= 2 gives yes, X \= 1 gives no, _ \= _ gives no,
    f(X, 1) \= f(a, 2) gives X:[_], 1 \= 1.0 gives yes,
    unify_with_occurs_check(X, Y) gives (X-Y):[A-A], unify_with_occurs_check(X, X) gives yes,
    unify_with_occurs_check(f(X, def), f(def, Y)) gives (X-Y):[def-def],
    unify_with_occurs_check(1, 1.0) gives no, unify_with_occurs_check(g(X), f(X)) gives no,
    unify_with_occurs_check(X, a(X)) gives no, unify_with_occurs_check([X|Y], Y) gives no,
    unify_with_occurs_check(f(X, Y), f(g(Y), g(X))) gives no,
    unify_with_occurs_check(f(X, Y, X, 1), f(a(X), a(Y), Y, 2)) gives no,
    subsumes_term(a, a) gives yes, subsumes_term(f(X, Y), f(Z, Z)) gives yes,
    subsumes_term(f(Z, Z), f(X, Y)) gives no, subsumes_term(g(X), g(f(X))) gives no,
    subsumes_term(X, f(X)) gives no, (subsumes_term(X, Y), subsumes_term(Y, f(X))) gives yes]).

test(types) :- cases([
    var(foo) gives no, var(_) gives yes, (foo = X, var(X)) gives no, nonvar(a(_)) gives yes,
    atom([]) gives yes, atom(a(b)) gives no, atom(6) gives no, atom(_) gives no,
    integer(-3) gives yes, integer(3.3) gives no, float(-3.3) gives yes, float(3) gives no,
    number(3.3) gives yes, number(a) gives no, atomic(2.3) gives yes, atomic(_) gives no,
    compound(-a) gives yes, compound(-(1)) gives yes, compound([a]) gives yes,
    compound([]) gives no, compound(_) gives no, compound(33.3) gives no,
    callable(a) gives yes, callable(3) gives no, callable(_) gives no, callable((1, 2)) gives yes,
    ground(3) gives yes, ground(a(1, _)) gives no, ground([a, f(b)]) gives yes,
    acyclic_term(a(1, _)) gives yes, (X = f(Y, Y), Y = [a], acyclic_term(X)) gives yes,
    (X = f(a, [b|X]), acyclic_term(X)) gives no]).

test(ordering) :- cases([
    1.0 @< 1 gives yes, 1 \== 1 gives no, aardvark @=< zebra gives yes,
    short @< shorter gives yes, short @>= shorter gives no, foo(a, b) @< north(a) gives no,
    foo(b) @> foo(a) gives yes, foo(a, _) @< foo(b, _) gives yes, X @=< X gives yes,
    _ == _ gives no, _ @< 1.0 gives yes, 9 @< a gives yes, z @< a(a) gives yes,
    [a] @< f(a, b) gives yes, [a] @> f(a) gives yes,
    compare(X, 3, 5) gives X:[<], compare(X, d, d) gives X:[=], compare(<, <, <) gives no,
    compare(1 + 2, 3, 3.0) gives error(type_error(atom, 1 + 2)),
    compare(>=, 3, 3.0) gives error(domain_error(order, >=)),
    sort([1, 1], X) gives X:[[1]], sort([], X) gives X:[[]], sort([X, 1], [1, 1]) gives X:[1],
    sort([1 + Y, z, a, 1, 2, 1, 7.0, 8.0, 1 + Y, 1 + 2, 8.0, -a, -Y, a], X) gives
        X:[[7.0, 8.0, 1, 2, a, z, -A, -a, 1 + A, 1 + 2]],
    sort([a|_], _) gives error(instantiation_error), sort(a, _) gives error(type_error(list, a)),
    sort([], [a|b]) gives error(type_error(list, [a|b])),
    keysort([2-99, 1-a, 3-f(_), 1-z, 1-a, 2-44], X) gives
        X:[[1-a, 1-z, 1-a, 2-99, 2-44, 3-f(_)]],
    keysort([_], _) gives error(instantiation_error),
    keysort([a], _) gives error(type_error(pair, a)),
    keysort([], [a]) gives error(type_error(pair, a)),
    keysort([a-1|b], _) gives error(type_error(list, [a-1|b]))]).

test(functor) :- cases([
    functor(foo(a, b, c), X, Y) gives (X/Y):[foo/3], functor(X, foo, 3) gives X:[foo(_, _, _)],
    functor(X, foo, 0) gives X:[foo], functor(foo(a), foo, 2) gives no,
    functor(foo(a), fo, 1) gives no, functor(1, X, Y) gives (X/Y):[1/0],
    functor(X, 1.1, 0) gives X:[1.1], functor([_|_], '.', 2) gives yes,
    functor([], [], 0) gives yes, functor(X, '.', 2) gives X:[[_|_]],
    (functor(X, f, 300), functor(X, _, Y)) gives Y:[300],
    functor(_, _, 3) gives error(instantiation_error),
    functor(_, foo, _) gives error(instantiation_error),
    functor(_, foo, a) gives error(type_error(integer, a)),
    functor(_, 1.5, 1) gives error(type_error(atom, 1.5)),
    functor(_, foo(a), 1) gives error(type_error(atomic, foo(a))),
    functor(_, foo, -1) gives error(domain_error(not_less_than_zero, -1)),
    (current_prolog_flag(max_arity, X), Y is X + 1, functor(_, foo, Y)) gives
        error(representation_error(max_arity))]).

test(arg) :- cases([
    arg(1, foo(a, b), X) gives X:[a], arg(1, foo(X, b), a) gives X:[a],
    arg(1, foo(a, b), b) gives no, arg(0, foo(a, b), foo) gives no, arg(3, foo(3, 4), _) gives no,
    arg(2, [a|b], X) gives X:[b], arg(3, [a|b], _) gives no,
    arg(_, foo(a, b), a) gives error(instantiation_error),
    arg(1, _, a) gives error(instantiation_error),
    arg(0, atom, _) gives error(type_error(compound, atom)),
    arg(a, foo(a), _) gives error(type_error(integer, a)),
    arg(-3, foo(a), _) gives error(domain_error(not_less_than_zero, -3))]).

test(univ_and_copying) :- cases([
    X =.. [foo, a, b] gives X:[foo(a, b)], foo(a, b) =.. X gives X:[[foo, a, b]],
    foo(X, b) =.. [foo, a, Y] gives (X-Y):[a-b], 1 =.. [1] gives yes, X =.. [1] gives X:[1],
    foo(a, b) =.. [foo, b, a] gives no, [a] =.. X gives X:[['.', a, []]],
    X =.. ['.', a, b] gives X:[[a|b]],
    _ =.. _ gives error(instantiation_error), _ =.. [foo, a|_] gives error(instantiation_error),
    _ =.. [_, bar] gives error(instantiation_error),
    _ =.. [foo|bar] gives error(type_error(list, [foo|bar])),
    f(a) =.. 4 gives error(type_error(list, 4)), _ =.. [3, 1] gives error(type_error(atom, 3)),
    _ =.. [a(b), 1] gives error(type_error(atom, a(b))),
    _ =.. [f(a)] gives error(type_error(atomic, f(a))),
    _ =.. [] gives error(domain_error(non_empty_list, [])),
    copy_term(X, 3) gives X:[_], copy_term(a + X, X + b) gives X:[a],
    copy_term(X + X + Y, Z) gives (X-Y-Z):[_-_-(A + A + _)], copy_term(a, b) gives no,
    copy_term(X, Y) gives (X-Y):[_-_],
    (copy_term(a + X, X + b), copy_term(a + X, X + b)) gives no,
    term_variables(t, X) gives X:[[]],
    term_variables(X + Y * Z / Y - [X|V], L) gives (L-[X, Y, Z, V]):[[A, B, C, D]-[A, B, C, D]],
    term_variables(t, [x|y]) gives error(type_error(list, [x|y]))]).

test(integer_arithmetic) :- cases([
    X is 7 + 35 gives X:[42], X is -(3 - 11) gives X:[8], X is +(4) gives X:[4], foo is 77 gives no,
    1.0 is 1 gives no, (Y = 1 + 2, X is Y * 3) gives X:[9],
    X is 7 // -3 gives X:[-2], X is -7 div 2 gives X:[-4], X is 7 mod -2 gives X:[-1],
    X is -7 mod 2 gives X:[1], X is -7 rem 2 gives X:[-1], X is 0 mod (3 + 11) gives X:[0],
    X is abs(3 - 11) gives X:[8], X is sign(-4) gives X:[-1], X is max(2, 3) gives X:[3],
    X is min(2, 3.0) gives X:[2], X is 16 >> 2 gives X:[4], X is -16 >> 2 gives X:[-4],
    X is -16 << 2 gives X:[-64], X is -10 /\ 12 gives X:[4], X is -10 \/ 12 gives X:[-2],
    X is \ 10 gives X:[-11], X is xor(10, 12) gives X:[6], X is 3 ^ 3 gives X:[27],
    X is 0 ^ 0 gives X:[1], X is -1 ^ -3 gives X:[-1], X is 1 ^ -1 gives X:[1],
    X is "a" gives X:[97],
    _ is 2 ^ -1 gives error(type_error(float, 2)), _ is 77 + _ gives error(instantiation_error),
    _ is foo + 77 gives error(type_error(evaluable, foo/0)),
    _ is f(1, 2, 3) gives error(type_error(evaluable, f/3)),
    _ is 7 mod 0 gives error(evaluation_error(zero_divisor)),
    _ is 7 // 0 gives error(evaluation_error(zero_divisor)),
    _ is 7 rem 0 gives error(evaluation_error(zero_divisor)),
    _ is 7 div 0 gives error(evaluation_error(zero_divisor)),
    _ is 7.5 mod 2 gives error(type_error(integer, 7.5)),
    _ is 7 // 2.0 gives error(type_error(integer, 2.0)),
    _ is 1.0 >> 2 gives error(type_error(integer, 1.0)),
    _ is \ 2.5 gives error(type_error(integer, 2.5)),
    0 =:= 1 gives no, 1.0 =:= 1 gives yes, 3 * 2 =:= 7 - 1 gives yes, 1.0 =\= 1 gives no,
    0 < 1.5 gives yes, 1.0 >= 1 gives yes, 2.5 =< 2 gives no, 3 > 2.5 gives yes,
    _ < 5 gives error(instantiation_error),
    1 =:= floot(1) gives error(type_error(evaluable, floot/1))]).

test(overflow) :- Overflow = error(evaluation_error(int_overflow)), cases([
    _ is 2147483647 + 1 gives Overflow, _ is -2147483648 - 1 gives Overflow,
    _ is 65536 * 32768 gives Overflow, X is -65536 * 32768 gives X:[-2147483648],
    _ is -(-2147483648) gives Overflow, _ is abs(-2147483648) gives Overflow,
    _ is -2147483648 // -1 gives Overflow, _ is -2147483648 div -1 gives Overflow,
    X is -2147483648 mod -1 gives X:[0], X is -2147483648 rem -1 gives X:[0],
    _ is 1 << 31 gives Overflow, _ is 1 << 32 gives Overflow, _ is -1 << 100 gives Overflow,
    X is -1 << 31 gives X:[-2147483648], X is 0 << 100 gives X:[0], X is -5 >> 100 gives X:[-1],
    X is 8 << -1 gives X:[4], X is 8 >> -1 gives X:[16],
    _ is 2 ^ 31 gives Overflow, X is -2 ^ 31 gives X:[-2147483648],
    _ is 7 ^ 2000000000 gives Overflow,
    _ is floor(3.0e9) gives Overflow, _ is truncate(-1.0e30) gives Overflow,
    X is floor(2147483647) gives X:[2147483647], 16777217 > 16777216.0 gives yes,
    _ is 1.0e38 * 10 gives error(evaluation_error(float_overflow)),
    _ is exp(100) gives error(evaluation_error(float_overflow))]).

test(float_arithmetic) :- Undefined = error(evaluation_error(undefined)), cases([
    X is 3 + 11.0 gives X:[14.0], X is 7 / 2 gives X:[3.5], X is 4 / 2 gives X:[2.0],
    X is 5 ** 3 gives X:[125.0], X is -5.0 ** 3 gives X:[-125.0], X is 0.0 ** 0 gives X:[1.0],
    X is 2 ** -1 gives X:[0.5], X is 2.0 ^ 2 gives X:[4.0], X is float(7 // 3) gives X:[2.0],
    X is floor(7.4) gives X:[7], X is floor(-0.4) gives X:[-1], X is round(7.5) gives X:[8],
    X is round(-0.6) gives X:[-1], X is ceiling(-0.5) gives X:[0], X is truncate(-0.5) gives X:[0],
    X is float_integer_part(-2.5) gives X:[-2.0], X is float_fractional_part(-2.5) gives X:[-0.5],
    X is sign(-2.5) gives X:[-1.0], X is abs(-2.5) gives X:[2.5], X is -(2.5) gives X:[-2.5],
    X is sin(0) gives X:[0.0], X is cos(0) gives X:[1.0], X is exp(0) gives X:[1.0],
    X is sqrt(4) gives X:[2.0], X is log(1) gives X:[0.0],
    near(atan(1.0) * 4, pi) gives yes, near(pi, 3.14159) gives yes,
    near(tan(0.5), 0.5463) gives yes,
    near(asin(1) + acos(0), pi) gives yes, near(atan2(1, 0), 1.5708) gives yes,
    near(log(2.7818), 1.0231) gives yes,
    _ is 1 / 0 gives error(evaluation_error(zero_divisor)),
    _ is 1.0 / 0.0 gives error(evaluation_error(zero_divisor)),
    _ is log(0) gives Undefined, _ is log(-1.0) gives Undefined, _ is sqrt(-1.0) gives Undefined,
    _ is asin(2) gives Undefined, _ is atan2(0, 0) gives Undefined, _ is -8 ** 0.5 gives Undefined,
    _ is sin(_) gives error(instantiation_error),
    _ is sqrt(foo) gives error(type_error(evaluable, foo/0))]).

test(clause) :- cases([
    clause(legs(X, 6), Y) gives (X-Y):[A-insect(A)],
    clause(legs(X, 7), Y) gives (X-Y):[A-(call(A), call(A))],
    clause(insect(X), Y) gives (X-Y):[ant-true, bee-true], clause(x, _) gives no,
    clause(empty, _) gives no, empty gives no,
    clause(_, _) gives error(instantiation_error),
    clause(4, _) gives error(type_error(callable, 4)),
    clause(f(_), 5) gives error(type_error(callable, 5)),
    clause(elk(_), _) gives error(permission_error(access, private_procedure, elk/1)),
    clause(atom(_), _) gives error(permission_error(access, private_procedure, atom/1)),
    current_predicate(elk/X) gives X:[1], current_predicate(insect/1) gives yes,
    current_predicate(current_predicate/_) gives no, current_predicate(moose/1) gives no,
    (current_predicate(X/1), X == twice) gives yes,
    current_predicate(4) gives error(type_error(predicate_indicator, 4)),
    current_predicate(dog) gives error(type_error(predicate_indicator, dog)),
    current_predicate(0/dog) gives error(type_error(predicate_indicator, 0/dog))]).

test(assert_and_retract) :- Static = permission_error(modify, static_procedure, _), cases([
    (assertz(n(2)), asserta(n(1)), assertz((n(Y) :- Y = 3)), findall(Y, n(Y), X),
     abolish(n/1)) gives X:[[1, 2, 3]],
    (asserta((m(Y) :- Y)), retract((m(Z) :- X))) gives (Z-X):[A-call(A)],
    (assertz((m(1) :- a, b)), \+ retract(m(1)), retract((m(1) :- X))) gives X:[(a, b)],
    (assertz(k(ant)), assertz(k(bee)), retract(k(X)), (retract(k(bee)) -> true ; true)) gives
        X:[ant, bee],
    (assertz(j(1)), assertz(j(2)), j(X), abolish(j/1)) gives X:[1, 2],
    (assertz(i(1)), abolish(i/1), i(_)) gives error(existence_error(procedure, i/1)),
    (retractall(fresh(_)), fresh(_)) gives no, retract((x :- in_eec(_))) gives no,
    asserta(_) gives error(instantiation_error), assertz((_ :- a)) gives error(instantiation_error),
    asserta(4) gives error(type_error(callable, 4)),
    assertz((foo :- 4)) gives error(type_error(callable, 4)),
    asserta((atom(_) :- true)) gives error(Static), assertz(elk(1)) gives error(Static),
    assertz((a, b)) gives error(Static), retract((_ :- a)) gives error(instantiation_error),
    retract((4 :- _)) gives error(type_error(callable, 4)),
    retract((atom(_) :- _)) gives error(Static), retract(elk(_)) gives error(Static),
    retractall(_) gives error(instantiation_error),
    retractall(3) gives error(type_error(callable, 3)),
    retractall(retractall(_)) gives error(Static),
    abolish(nothing/2) gives yes, abolish(_) gives error(instantiation_error),
    abolish(foo/_) gives error(instantiation_error), abolish(_/2) gives error(instantiation_error),
    abolish(foo) gives error(type_error(predicate_indicator, foo)),
    abolish(foo/a) gives error(type_error(integer, a)),
    abolish(5/2) gives error(type_error(atom, 5)),
    abolish(foo/(-1)) gives error(domain_error(not_less_than_zero, -1)),
    abolish(abolish/1) gives error(Static), abolish(elk/1) gives error(Static),
    (current_prolog_flag(max_arity, X), Y is X + 1, abolish(foo/Y)) gives
        error(representation_error(max_arity))]).

test(all_solutions) :- cases([
    findall(X, (X = 1 ; X = 2), S) gives S:[[1, 2]], findall(X + _, X = 1, S) gives S:[[1 + _]],
    findall(_, fail, S) gives S:[[]], findall(X, (X = 2 ; X = 1), [1, 2]) gives no,
    findall(X, (X = 1 ; X = 2), [X, Y]) gives (X-Y):[1-2],
    findall(X, (pair(X, _), !), S) gives S:[[1]],
    findall(_, _, _) gives error(instantiation_error),
    findall(_, 4, _) gives error(type_error(callable, 4)),
    findall(X, X = 1, [a|b]) gives error(type_error(list, [a|b])),
    bagof(X, (X = 1 ; X = 2), S) gives S:[[1, 2]], bagof(X, (X = 1 ; X = 2), X) gives X:[[1, 2]],
    bagof(X, (X = Y ; X = Z), S) gives (S-Y-Z):[[A, B]-A-B], bagof(_, fail, _) gives no,
    bagof(1, (Y = 1 ; Y = 2), S) gives (Y-S):[1-[1], 2-[1]],
    bagof(f(X, Y), (X = a ; Y = b), S) gives S:[[f(a, _), f(_, b)]],
    bagof(X, Y^(X = 1, Y = 1 ; X = 2, Y = 2), S) gives S:[[1, 2]],
    bagof(X, Y^((X = 1 ; Y = 1) ; X = 2, Y = 2), S) gives S:[[1, _, 2]],
    bagof(X, (X = Y ; X = Z ; Y = 1), S) gives (S-Y-Z):[[A, B]-A-B, [_]-1-_],
    bagof(X, shape(X, Y), S) gives (S-Y):[[1, 2]-f(_)],
    bagof(X, pair(X, Y), S) gives (Y-S):[1-[1, 1, 2], 2-[1, 2, 2]],
    (G = Y^pair(X, Y), bagof(X, G, S)) gives S:[[1, 1, 1, 2, 2, 2]],
    bagof(X, _^_, _) gives error(instantiation_error),
    bagof(X, 1, _) gives error(type_error(callable, 1)),
    bagof(X, X = 1, a) gives error(type_error(list, a)),
    setof(X, (X = 2 ; X = 1 ; X = 2), S) gives S:[[1, 2]], setof(X, fail, S) gives no,
    setof(1, (Y = 2 ; Y = 1), S) gives (Y-S):[1-[1], 2-[1]],
    setof(X, pair(X, Y), S) gives (Y-S):[1-[1, 2], 2-[1, 2]],
    setof(X-Z, Y^setof(Y, pair(X, Y), Z), S) gives S:[[1-[1, 2], 2-[1, 2]]],
    setof(X, (X = f(Y, b) ; X = f(Z, c)), [f(a, b), f(a, c)]) gives (Y-Z):[a-a],
    setof(X, X = 1, [a|b]) gives error(type_error(list, [a|b]))]).

test(atoms) :- cases([
    atom_length('enchanted evening', X) gives X:[17], atom_length('', X) gives X:[0],
    atom_length(scarlet, 5) gives no, atom_length(_, 4) gives error(instantiation_error),
    atom_length(1.23, _) gives error(type_error(atom, 1.23)),
    atom_length(atom, '4') gives error(type_error(integer, '4')),
    atom_length(atom, -4) gives error(domain_error(not_less_than_zero, -4)),
    atom_concat(hello, ' world', X) gives X:['hello world'],
    atom_concat(X, ld, world) gives X:[wor],
    atom_concat(wo, X, world) gives X:[rld], atom_concat(a, b, ac) gives no,
    atom_concat(_, longer, log) gives no, atom_concat(longer, _, log) gives no,
    atom_concat(X, Y, ab) gives (X-Y):[''-ab, a-b, ab-''], atom_concat(X, X, abab) gives X:[ab],
    atom_concat(small, _, _) gives error(instantiation_error),
    atom_concat(f(a), b, _) gives error(type_error(atom, f(a))),
    atom_concat(_, _, 1) gives error(type_error(atom, 1)),
    sub_atom(abracadabra, 0, 5, _, X) gives X:[abrac],
    sub_atom(abracadabra, _, 5, 0, X) gives X:[dabra],
    sub_atom(abracadabra, 3, Y, 3, X) gives (Y-X):[5-acada],
    sub_atom(abracadabra, X, 2, Y, ab) gives (X-Y):[0-9, 7-2],
    sub_atom(charity, _, 3, _, X) gives X:[cha, har, ari, rit, ity],
    sub_atom(ab, X, Y, _, Z) gives (X-Y-Z):[0-0-'', 0-1-a, 0-2-ab, 1-0-'', 1-1-b, 2-0-''],
    sub_atom(abc, _, _, 1, X) gives X:[ab, b, ''], sub_atom(aaa, X, _, _, aa) gives X:[0, 1],
    sub_atom(ab, X, _, _, '') gives X:[0, 1, 2], sub_atom(abcd, X, X, _, Y) gives Y:['', b, cd],
    sub_atom(ab, 3, _, _, _) gives no, sub_atom(ab, _, 3, _, _) gives no,
    sub_atom(ab, _, _, 3, _) gives no, sub_atom(banana, 2, 3, 2, _) gives no,
    sub_atom(_, 3, 2, _, _) gives error(instantiation_error),
    sub_atom(f(a), 2, 2, _, _) gives error(type_error(atom, f(a))),
    sub_atom(a, _, _, _, 2) gives error(type_error(atom, 2)),
    sub_atom(a, a, _, _, _) gives error(type_error(integer, a)),
    sub_atom(a, _, -1, _, _) gives error(domain_error(not_less_than_zero, -1))]).

test(characters) :- cases([
    atom_chars('', X) gives X:[[]], atom_chars([], X) gives X:[['[', ']']],
    atom_chars(X, [s, o, p]) gives X:[sop], atom_chars('North', ['N'|X]) gives X:[[o, r, t, h]],
    atom_chars(soap, [s, o, p]) gives no, atom_chars(X, ['1']) gives X:['1'],
    atom_chars(_, _) gives error(instantiation_error),
    atom_chars(_, [a, _]) gives error(instantiation_error),
    atom_chars(_, [a|_]) gives error(instantiation_error),
    atom_chars(f(a), _) gives error(type_error(atom, f(a))),
    atom_chars(_, iso) gives error(type_error(list, iso)),
    atom_chars(_, [a, f(b)]) gives error(type_error(character, f(b))),
    atom_codes(ant, X) gives X:[[97, 110, 116]], atom_codes(X, [115]) gives X:[s],
    atom_codes(_, [-1]) gives error(representation_error(character_code)),
    atom_codes(_, 120) gives error(type_error(list, 120)),
    char_code(a, X) gives X:[97], char_code(X, 99) gives X:[c], char_code(b, 84) gives no,
    char_code(ab, _) gives error(type_error(character, ab)),
    char_code(_, _) gives error(instantiation_error),
    char_code(a, x) gives error(type_error(integer, x)),
    char_code(_, -2) gives error(representation_error(character_code)),
    number_chars(33, X) gives X:[['3', '3']], number_chars(33.0, X) gives X:[['3', '3', '.', '0']],
    number_chars(3.3, ['3', '.', '3', 'E', +, '0']) gives yes,
    number_chars(X, [-, '2', '5']) gives X:[-25], number_chars(X, ['\n', ' ', '3']) gives X:[3],
    number_chars(X, ['0', x, f]) gives X:[15], number_chars(X, ['0', '''', a]) gives X:[97],
    number_chars(1, ['0', '1']) gives yes, number_chars(12, [X, '2']) gives X:['1'],
    number_chars(_, ['3', ' ']) gives error(syntax_error(_)),
    number_chars(_, []) gives error(syntax_error(_)),
    number_chars(_, [+, '1']) gives error(syntax_error(_)),
    number_chars(_, [a]) gives error(syntax_error(_)),
    number_chars(_, _) gives error(instantiation_error),
    number_chars(a, _) gives error(type_error(number, a)),
    number_chars(_, 4) gives error(type_error(list, 4)),
    number_chars(_, ['4', 2]) gives error(type_error(character, 2)),
    number_codes(X, "4.2") gives X:[4.2], number_codes(X, "42.0e-1") gives X:[4.2],
    number_codes(-7, X) gives X:["-7"],
    number_codes(_, [52, -1]) gives error(representation_error(character_code))]).

test(unicode) :- cases([
    atom_length('推論機', X) gives X:[3], atom_codes('é推', X) gives X:[[233, 25512]],
    sub_atom('第五世代', X, _, Y, '世') gives (X-Y):[2-1], atom_concat(X, '代', '世代') gives X:['世'],
    (atom_codes(Y, [97, 0, 98]), atom_length(Y, Z), atom_codes(Y, X)) gives (Z-X):[3-[97, 0, 98]],
    char_code(_, 0xD800) gives error(representation_error(character_code))]).

test(flags) :- cases([
    current_prolog_flag(debug, off) gives yes, current_prolog_flag(bounded, X) gives X:[true],
    current_prolog_flag(integer_rounding_function, X) gives X:[toward_zero],
    (current_prolog_flag(X, error), X == unknown) gives yes,
    (set_prolog_flag(unknown, fail), \+ call(undefined_too), current_prolog_flag(unknown, X),
     set_prolog_flag(unknown, error)) gives X:[fail],
    current_prolog_flag(5, _) gives error(type_error(atom, 5)),
    current_prolog_flag(warning, _) gives error(domain_error(prolog_flag, warning)),
    set_prolog_flag(_, off) gives error(instantiation_error),
    set_prolog_flag(debug, _) gives error(instantiation_error),
    set_prolog_flag(5, off) gives error(type_error(atom, 5)),
    set_prolog_flag(date, 'July') gives error(domain_error(prolog_flag, date)),
    set_prolog_flag(debug, trace) gives error(domain_error(flag_value, debug + trace)),
    set_prolog_flag(max_arity, 40) gives error(permission_error(modify, flag, max_arity))]).
