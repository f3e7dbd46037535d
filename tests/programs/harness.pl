% Loaded beside every test program. docs/testing.md has the convention.

%   expect(Actual, Expected): the two are identical.
expect(Actual, Expected) :- Actual == Expected, !.
expect(Actual, Expected) :- throw(expected(Expected, got(Actual))).

%   raises(Goal, Ball): the goal throws something that unifies with Ball.
raises(Goal, Ball) :-
    catch((call(Goal) -> Outcome = succeeded ; Outcome = failed), Thrown, Outcome = threw(Thrown)),
    (   Outcome = threw(Ball) -> true
    ;   throw(expected(threw(Ball), got(Outcome)))
    ).

harness_clauses([]).
harness_clauses([Name|Names]) :-
    harness_check(Name, test(Name)),
    harness_clauses(Names).

harness_methods(_, []).
harness_methods(Class, [Name|Names]) :-
    Method =.. [Name, Class],
    harness_check(Name, ':'(Method)),
    harness_methods(Class, Names).

harness_check(Name, Goal) :-
    catch((\+ call(Goal) -> Outcome = failed ; Outcome = passed), Ball, Outcome = Ball),
    nl, write('%%% '), write(Name), write(' '), writeq(Outcome), nl.
