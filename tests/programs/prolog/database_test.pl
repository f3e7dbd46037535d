% The clause database against a list, and its costs.
% collect_steps: 50000

:- dynamic(item/2).

% Each step changes the predicate and the list alike, while the size drifts up and down so that
% the index is made, grown, shrunk and dropped.
test(agrees_with_a_list) :-
    foldl(steps, [150-8, 200-1, 150-8, 100-5, 200-1], [], Items), findall(K-V, item(K, V), Found),
    variant(Found, Items), retractall(item(_, _)).

% An open call sees the clauses that there were when it began, whatever happens meanwhile.
test(logical_update_view) :-
    steps(80-9, [], Items), nb_setval(items, Items),
    findall(K-V, (item(K, V), nb_getval(items, Old), steps(4-5, Old, New), nb_setval(items, New)),
    Seen),
    variant(Seen, Items), retractall(item(_, _)).

test(queue_costs_the_same_at_any_length) :- flat_cost(( retract(item(K, V)), assertz(item(K, V)) )).

test(stack_costs_the_same_at_any_depth) :- flat_cost(( asserta(item(0, 0)), retract(item(_, _)) )).

test(counter_costs_the_same_among_any_number) :-
    flat_cost(( retract(item(7, V)), W is V + 1, assertz(item(7, W)) )).

test(lookup_costs_the_same_among_any_number) :- flat_cost(( item(19, _), \+ item(0, _) )).

steps(0-_, Items, Items) :- !.
steps(N-Growth, Items0, Items) :-
    random_key(Key), random_between(0, 9, Choice), step(Choice, Growth, Key, N, Items0, Items1),
    random_key(Sought), findall(V, item(Sought, V), Found),
    findall(V, member(Sought-V, Items1), Found),
    M is N - 1, steps(M-Growth, Items1, Items).

step(Choice, Growth, Key, Value, Items, [Key-Value|Items]) :-
    Choice < Growth, Choice mod 2 =:= 0, !,
    asserta(item(Key, Value)).
step(Choice, Growth, Key, Value, Items0, Items) :- Choice < Growth, !,
    assertz(item(Key, Value)), append(Items0, [Key-Value], Items).
step(_, _, _, _, [], []) :- !.
step(_, _, _, _, Items0, Items) :-
    random_member(Pair, Items0), copy_term(Pair, Key-Value),
    \+ \+ retract(item(Key, Value)), select(Other, Items0, Items), \+ Other \= Key-Value, !.

random_key(Key) :-
    random_between(1, 30, N), random_member(Key, [N, N, N, N, N, N, f(N), g(N, _), [N], a, 1.5, _]).

flat_cost(Goal) :- cost(20, Goal, Few), cost(1000, Goal, Many), Many < 1.5 * Few.

cost(Size, Goal, Cost) :-
    forall(between(1, Size, N), assertz(item(N, 0))),
    work(Before), forall(between(1, 1200, _), Goal), work(After),
    Cost is After - Before, retractall(item(_, _)).

work(Cycles) :-
    statistics(steps, Steps), statistics(estimated_cycles, Estimated),
    statistics(collector_cycles, Collector), Cycles is Steps + Estimated - Collector.
