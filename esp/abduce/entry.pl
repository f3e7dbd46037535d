% The host calls predicates, so these pass its calls on to the class `abducer`.

abducer_load(Clauses, Settings) :-
    '$class'(abducer, Class), '$method'(load, Class, Clauses, Settings).
abducer_result(Pairs) :- '$class'(abducer, Class), '$method'(result, Class, Pairs).
abducer_export(Network) :- '$class'(abducer, Class), '$method'(export, Class, Network).

% Next is a phase, `done`, or fault(Place, Kind, Culprit) for a fault in the user's clauses.
abducer_phase(Phase, Next) :-
    '$class'(abducer, Class),
    catch('$method'(phase, Class, Phase, Next), Ball, abducer_caught(Ball, Class, Next)).

abducer_caught(fault(Place, Kind, Culprit), _, fault(Place, Kind, Culprit)) :- !.
abducer_caught(limit(Which, Place), Class, done) :- !, '$method'(stop, Class, limit(Which, Place)).
abducer_caught(error(resource_error(_), _), Class, Next) :- !,
    abducer_caught(limit(memory, 0), Class, Next).
abducer_caught(Ball, _, _) :- throw(Ball).
