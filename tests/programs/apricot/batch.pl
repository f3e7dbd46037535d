% Reasons about many knowledge bases in one process, for tests/system/test_reason_random.py.
% Reads terms base(Rules, Facts), and writes a line of JSON for each of the Engine-Lookup pairs.

batch(Variants) :-
    repeat,
    read(Base),
    (   Base == end_of_file
    ->  !
    ;   member(Engine-Lookup, Variants),
        solve(Base, Engine, Lookup),
        fail
    ).

solve(base(Rules, Facts), Engine, Lookup) :-
    open_reasoner(Engine, Lookup),
    compile_rules(Rules),
    reason_from(Facts),
    reasoner_result(result(_, _, Assumed, Beliefs, Nogoods)),
    !,
    write('[['), write_each(Assumed), write('null],{'), write_beliefs(Beliefs),
    write('"[]":'), write(Nogoods), write('}]'), nl.

write_each([]).
write_each([Atom|Atoms]) :- write_quoted(Atom), write(','), write_each(Atoms).

write_beliefs([]).
write_beliefs([belief(Atom, Label)|Beliefs]) :-
    write_quoted(Atom), write(':'), write(Label), write(','), write_beliefs(Beliefs).

write_quoted(Atom) :- write('"'), write(Atom), write('"').
