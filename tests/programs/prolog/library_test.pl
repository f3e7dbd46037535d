% The library beyond ISO's core.
% load: tests/programs/prolog/cases.pl

:- op(990, xfx, gives).
:- dynamic(stock/2).

stock(nut, 4).
stock(bolt, 9).
stock(cog, 2).

by_size(Order, X, Y) :- atom_length(X, A), atom_length(Y, B), compare(Order, A, B).

digits([D|Ds]) --> digit(D), ( digits(Ds) -> [] ; { Ds = [] } ).
digit(D) --> [D], { code_type(D, digit) }.
greeting --> [hello], ( [world] | "!" ).
peek(X), [X] --> [X].
not_a --> \+ [a], [_].
committed --> [a], !, [b].
committed --> [a, c].
twice(Body) --> Body, call(again, Body).
again(Body) --> Body.

test(lists) :- cases([
    append(X, Y, [a]) gives (X-Y):[[]-[a], [a]-[]],
    append([[a], [], [b, c]], X) gives X:[[a, b, c]],
    member(X, [a, b, a]) gives X:[a, b, a], memberchk(f(X), [g, f(1), f(2)]) gives X:[1],
    memberchk(a, X) gives X:[[a|_]], reverse([a, b, c], X) gives X:[[c, b, a]],
    last([a, b], X) gives X:[b], last([], _) gives no, nth0(1, [a, b], X) gives X:[b],
    nth1(X, [a, b, a], a) gives X:[1, 3], nth1(0, [a], _) gives no, nth1(3, [a, b], _) gives no,
    nth0(a, [a], _) gives error(type_error(integer, a)),
    nth1(2, X, b, [a, c]) gives X:[[a, b, c]],
    nth0(X, [a, b], Y, Z) gives (X-Y-Z):[0-a-[b], 1-b-[a]],
    select(X, [a, b], Y) gives (X-Y):[a-[b], b-[a]], select(a, X, [b]) gives X:[[a, b], [b, a]],
    selectchk(a, [a, b, a], X) gives X:[[b, a]], select(a, [a, b], c, X) gives X:[[c, b]],
    permutation([1, 2, 3], X) gives
        X:[[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]],
    permutation(X, [1, 2]) gives X:[[1, 2], [2, 1]], permutation([1], [1, 2]) gives no,
    delete([a, f(_), b, f(1)], f(_), X) gives X:[[a, b]],
    subtract([a, b, c], [b], X) gives X:[[a, c]],
    union([a, b], [b, c], X) gives X:[[a, b, c]], intersection([a, b], [b, c], X) gives X:[[b]],
    subset([b], [a, b]) gives yes,
    list_to_set([b, a, b, Y, Y, 1, 1.0], X) gives X:[[b, a, _, 1, 1.0]],
    is_set([a, b]) gives yes, is_set([a, a]) gives no, is_list([a|_]) gives no,
    flatten([a, [[], [b, _]], c], X) gives X:[[a, b, _, c]], nextto(X, Y, [1, 2]) gives (X-Y):[1-2],
    sum_list([1, 2.5], X) gives X:[3.5], max_list([1, 3, 2], X) gives X:[3],
    min_list([2, 1, 3], X) gives X:[1], max_list([], _) gives no,
    max_member(X, [1, f(a), b]) gives X:[f(a)], min_member(X, [c, a, b]) gives X:[a],
    numlist(1, 3, X) gives X:[[1, 2, 3]], numlist(3, 1, _) gives no,
    pairs_keys_values(X, [a], [1]) gives X:[[a-1]],
    transpose_pairs([a-2, b-1], X) gives X:[[1-b, 2-a]],
    group_pairs_by_key([a-1, a-2, b-3], X) gives X:[[a-[1, 2], b-[3]]]]).

test(length_and_counting) :- cases([
    length([a, b], X) gives X:[2], length(X, 2) gives X:[[_, _]], length([a|X], 2) gives X:[[_]],
    length([a, b|_], 1) gives no, (length([a|X], Y), Y > 2, !) gives X:[[_, _]],
    length(_, -1) gives error(domain_error(not_less_than_zero, -1)),
    length(_, a) gives error(type_error(integer, a)),
    length([a|b], _) gives error(type_error(list, _)),
    length(X, X) gives error(resource_error(_)),
    between(1, 3, X) gives X:[1, 2, 3], between(3, 1, _) gives no, between(1, 3, 3) gives yes,
    between(2147483646, 2147483647, X) gives X:[2147483646, 2147483647],
    (between(1, inf, X), X > 2, !) gives X:[3], between(_, 1, _) gives error(instantiation_error),
    between(1, 2, a) gives error(type_error(integer, a)),
    succ(3, X) gives X:[4], succ(X, 4) gives X:[3], succ(_, 0) gives no, succ(1, 3) gives no,
    succ(_, _) gives error(instantiation_error), succ(a, _) gives error(type_error(integer, a)),
    plus(1, X, 3) gives X:[2], plus(X, 1, 3) gives X:[2]]).

test(sorting) :- cases([
    msort([b, a, b], X) gives X:[[a, b, b]],
    predsort(by_size, [ccc, a, bb, d], X) gives X:[[a, bb, ccc]],
    sort(0, @>=, [1, 3, 2, 3], X) gives X:[[3, 3, 2, 1]],
    sort(0, @>, [1, 3, 3], X) gives X:[[3, 1]],
    sort(1, @<, [f(2, a), f(1, b), f(2, c)], X) gives X:[[f(1, b), f(2, a)]],
    sort(1, @>=, [f(2, a), f(1, b), f(2, c)], X) gives X:[[f(2, a), f(2, c), f(1, b)]],
    sort(0, <, [], _) gives error(domain_error(order, <))]).

% Against counting each key's elements, which needs no comparison.
test(sorting_random_lists) :-
    forall(between(0, 40, Length),
           (   findall(Key-N, (between(1, Length, N), random_between(1, 9, Key)), Pairs),
               findall(Key-N, (between(1, 9, Key), member(Key-N, Pairs)), Stable),
               keysort(Pairs, Stable), msort(Pairs, Stable), pairs_keys(Pairs, Keys),
               findall(Key, (between(1, 9, Key), memberchk(Key, Keys)), Set),
               sort(Keys, Set), predsort(compare, Keys, Set) )).

test(apply) :- cases([
    maplist(atom, [a, b]) gives yes, maplist(succ, X, [2, 3]) gives X:[[1, 2]],
    maplist(plus, [1], [2], X) gives X:[[3]], foldl(plus, [1, 2, 3], 0, X) gives X:[6],
    include(atom, [a, 1], X) gives X:[[a]], exclude(atom, [a, 1], X) gives X:[[1]],
    partition(<(1), [0, 2], X, Y) gives (X-Y):[[2]-[0]],
    partition([A, B]>>compare(B, A, 2), [3, 2, 1], X, Y, Z) gives (X-Y-Z):[[1]-[2]-[3]],
    maplist([A, B]>>(B is A * A), [2, 3], X) gives X:[[4, 9]],
    foldl([A, B, C, D]>>(D is C + A * B), [1, 2], [3, 4], 0, X) gives X:[11],
    maplist({X}/[A]>>(X = A), [1, 1]) gives X:[1],
    aggregate_all(count, stock(_, _), X) gives X:[3], aggregate_all(count, fail, X) gives X:[0],
    aggregate_all(sum(A), stock(_, A), X) gives X:[15],
    aggregate_all(max(A), stock(_, A), X) gives X:[9],
    aggregate_all(min(A, B), stock(B, A), X) gives X:[min(2, cog)],
    aggregate_all(max(_), fail, _) gives no,
    aggregate_all(set(A), stock(A, _), X) gives X:[[bolt, cog, nut]],
    findall(A, stock(A, 4), X, [end]) gives X:[[nut, end]]]).

test(ordered_sets) :-
    forall(between(1, 40, _),
           (   random_set(Xs), random_set(Ys), union(Xs, Ys, Both), sort(Both, Union),
               ord_union(Xs, Ys, Union), ord_union([Xs, Ys], Union), ord_subset(Xs, Union),
               intersection(Xs, Ys, Common), ord_intersection(Xs, Ys, Common),
               subtract(Xs, Ys, Rest), ord_subtract(Xs, Ys, Rest), ord_disjoint(Rest, Ys),
               subtract(Union, Common, Either), ord_symdiff(Xs, Ys, Either),
               ord_add_element(Xs, 4, With), ord_memberchk(4, With),
               ord_del_element(With, 4, Without), \+ ord_memberchk(4, Without),
               \+ ord_subset(With, Without) )).

test(assoc) :-
    numlist(1, 100, Keys), random_permutation(Keys, Shuffled), Shuffled \== Keys,
    pairs_keys_values(Pairs, Shuffled, Shuffled), list_to_assoc(Pairs, Full),
    assoc_to_keys(Full, Keys), assoc_to_values(Full, Keys), balanced(Full, _),
    min_assoc(Full, 1, 1), max_assoc(Full, 100, 100), \+ get_assoc(0, Full, _),
    put_assoc(7, Full, seven, Changed), get_assoc(7, Changed, seven),
    random_permutation(Keys, Order), foldl(take_out, Order, Full, Empty), empty_assoc(Empty).

test(text) :- cases([
    atomic_list_concat([a, 1, 2.5], X) gives X:['a12.5'],
    atomic_list_concat([a, b], -, X) gives X:['a-b'],
    atomic_list_concat(X, ', ', 'a, b, ') gives X:[[a, b, '']],
    atomic_list_concat([a, _], _) gives error(instantiation_error),
    name(X, "12") gives X:[12], name(X, "1a") gives X:['1a'], name(1.5, X) gives X:["1.5"],
    atom_number('0x1A', X) gives X:[26], atom_number(a, _) gives no,
    upcase_atom('é a', X) gives X:['É A'],
    char_type(a, alpha) gives yes, char_type('7', digit(X)) gives X:[7],
    char_type(X, upper(a)) gives X:['A'], code_type(32, space) gives yes,
    char_type(a, upper) gives no,
    (gensym(g, X), gensym(g, Y), X == Y) gives no,
    (X = f(Y, _, Y), numbervars(X, 0, Z)) gives (X-Z):[f('$VAR'(0), '$VAR'(1), '$VAR'(0))-2],
    '=@='(f(A, B), f(B, A)) gives yes, '=@='(f(A, A), f(A, B)) gives no]).

test(grammars) :- cases([
    phrase(digits(X), "12a", Y) gives (X-Y):["12"-"a"],
    phrase(greeting, X) gives X:[[hello, world], [hello, 33]],
    phrase(peek(X), [a, b], Y) gives (X-Y):[a-[a, b]], phrase(not_a, [b]) gives yes,
    phrase(not_a, [a]) gives no, phrase(committed, [a, c]) gives no,
    phrase(committed, [a, b]) gives yes,
    phrase(twice([x]), X) gives X:[[x, x]], phrase(([a] ; []), X) gives X:[[a], []],
    phrase(_, []) gives error(instantiation_error),
    phrase(1, []) gives error(type_error(callable, 1)),
    phrase([], a) gives error(type_error(list, a)),
    expand_term((a --> b, c), X) gives X:[(a(A, B) :- b(A, C), c(C, B))]]).

test(state) :- cases([
    (nb_setval(v, f(Y, Y)), nb_getval(v, X)) gives X:[f(A, A)],
    ((nb_setval(v, 0), fail ; true), nb_getval(v, X)) gives X:[0],
    nb_getval(unset, _) gives error(existence_error(variable, unset)),
    (recordz(k, 2), recorda(k, 1), recorded(k, X, Y), erase(Y)) gives X:[1, 2],
    predicate_property(stock(_, _), dynamic) gives yes,
    predicate_property(stock(_, _), number_of_clauses(X)) gives X:[3],
    predicate_property(by_size(_, _, _), built_in) gives no,
    predicate_property(_ is _, built_in) gives yes, predicate_property(nothing, _) gives no,
    (dynamic([one/1, two/2]), two(_, _)) gives no,
    must_be(positive_integer, 0) gives error(type_error(positive_integer, 0))]).

test(cleanup) :- cases([
    call_cleanup(true, X = done) gives X:[done],
    call_cleanup((X = 1 ; X = 2), Y = done) gives (X-Y):[1-_, 2-done],
    call_cleanup(true, fail) gives yes, call_cleanup(true, _) gives error(instantiation_error),
    (\+ call_cleanup(fail, assertz(cleaned(1))), retract(cleaned(X))) gives X:[1],
    catch(call_cleanup(throw(a), assertz(cleaned(2))), a, retract(cleaned(X))) gives X:[2],
    call_cleanup(throw(a), throw(b)) gives ball(a),
    setup_call_cleanup((X = 1 ; X = 2), true, Y = X) gives Y:[1],
    apply(atom_length(abc), [X]) gives X:[3], assertion(X = 1) gives X:[_],
    assertion(1 = 2) gives error(assertion_failed(1 = 2)),
    term_variables(f(X, X), Y, end) gives (X-Y):[A-[A|end]]]).

test(emulated_time) :-
    statistics(inferences, Before), statistics(cycles, Start), statistics(runtime, _),
    numlist(1, 5000, _),
    statistics(runtime, [_, Milliseconds]), statistics(cycles, End), statistics(inferences, After),
    Inferences is After - Before, between(5000, 5200, Inferences),
    % A cycle takes 200 ns. A forced collection may fall between two readings of the clock.
    Milliseconds >= 5, Milliseconds =< (End - Start) // 5000 + 1.

random_set(Set) :- findall(X, (between(1, 8, X), random(R), R < 0.5), Set).

take_out(Key, Assoc, Smaller) :- del_assoc(Key, Assoc, Key, Smaller), balanced(Smaller, _).

balanced(t, 0).
balanced(t(_, _, Height, Left, Right), Height) :-
    balanced(Left, A), balanced(Right, B), abs(A - B) =< 1, Height =:= max(A, B) + 1.
