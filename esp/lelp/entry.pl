% What `psi2 learn` calls, beside lelp_stages/1.

:- ensure_loaded(lelp).

learn_job(Statements, Options, Outcome) :-
    within_limits(lelp_outcome(Statements, Options, Outcome), Outcome).

classify_job(Program, Rules, Literals, Outcome) :-
    within_limits(( lelp_classify(Program, Rules, Literals, Verdicts),
                    Outcome = verdicts(Verdicts) ), Outcome).

within_limits(Goal, Outcome) :- catch(Goal, lelp_limit(What, Most), Outcome = limit(What, Most)).

% Fails if the literal is one that can be classified.
literal_fault(Literal, Expected) :-
    catch(( read_statement(example(+Literal), _), fail ), lelp_fault(Expected, _), true).
