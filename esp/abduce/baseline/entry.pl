% The host calls predicates, so this passes its call on to the class `herbrand`.

herbrand_rules(Clauses, Count) :-
    '$class'(herbrand, Class), '$method'(expand, Class, Clauses, Count).
