% The record of stages that --explain prints. Nothing is recorded unless `explaining` holds.

:- dynamic([explaining/0, recorded_stage/1]).

explain_rules(Name, Remark, Rules) :-
    (   explaining
    ->  assertz(recorded_stage(stage(Name, Remark))),
        forall(member(Rule, Rules), assertz(recorded_stage(Rule)))
    ;   true
    ).

explain_literals(Name, Remark, Literals) :-
    (   explaining -> maplist(fact_rule, Literals, Rules), explain_rules(Name, Remark, Rules)
    ;   true
    ).

explain_body(Name, Remark, Head, Body) :- explain_rules(Name, Remark, [rule(Head, Body, [], [])]).

% Each stage(Name, Remark) is followed by its rules.
lelp_stages(Entries) :- findall(Entry, recorded_stage(Entry), Entries).
