% Entries to programs that are too large to load at every start. They load at the first call.

lelp(Examples, Background, Rules) :- lelp(Examples, Background, Rules, []).

lelp(Examples, Background, Rules, Options) :-
    ( current_predicate(lelp_rules/4) -> true ; '$load_package'(lelp) ),
    call(lelp_rules, Examples, Background, Rules, Options).
