% The host calls predicates, so these pass its calls on to the class `reasoner`.

open_reasoner(Engine, Lookup) :- '$class'(reasoner, Class), '$method'(open, Class, Engine, Lookup).
compile_rules(Rules) :- '$class'(reasoner, Class), '$method'(compile, Class, Rules).
reason_from(Facts) :- '$class'(reasoner, Class), '$method'(reason, Class, Facts).
reasoner_result(Result) :- '$class'(reasoner, Class), '$method'(result, Class, Result).
reasoner_network(Network) :- '$class'(reasoner, Class), '$method'(network, Class, Network).
