% GenRules (section 2.2): few rules that cover the examples, and as facts those that no rule covers.
%
% The paper leaves open which examples are generalised together. If the RLGG of them all covers
% more examples than counter-examples, it is the one rule. Otherwise each uncovered example in turn
% is generalised with more and more others, as in GOLEM, and the best rule on the way is taken.
%
% Against holds the counter-examples, written with the examples' sign. Purpose is `default`, or
% exceptions(Condition), where call(Condition, Beyond) must hold of all that the rules derive beyond
% the examples.

% Chains are cut shorter until a description has about this many literals.
largest_description(300).

% profile: event stage during gen_rules/5 as 'RLGG'
gen_rules([], _, _, _, []) :- !.
gen_rules(Examples, Against, Purpose, Background, Rules) :-
    Background = background(_, Links, _),
    first_few(8, Examples, Sample),
    chain_depth(3, Links, Sample, Depth, Size),
    maplist(describe_example(Links, Depth), Examples, Descriptions),
    pairs_keys_values(Pairs, Examples, Descriptions),
    include(is_described, Pairs, Seeds),
    maplist(describe_example(Links, Depth), Against, Rivals),
    search_width(Size, Seeds, Rivals, Width),
    Task = task(Examples, Against, Purpose, Background),
    (   one_rule(Seeds, Rivals, Task, Rule) -> Found = [Rule]
    ;   cover_seeds(Seeds, search(Rivals, Width), Task, [], Found)
    ),
    drop_redundant_rules(Found, [], Kept),
    findall(rule(Head, Body, [], []), member(found(Head, Body, _), Kept), Rules, Facts),
    foldl(without_covered, Kept, Examples, Uncovered),
    maplist(fact_rule, Uncovered, Facts).

chain_depth(Deepest, Links, Sample, Depth, Size) :-
    maplist(describe_example(Links, Deepest), Sample, Descriptions),
    maplist(description_size, Descriptions, Sizes),
    max_list(Sizes, Largest),
    largest_description(Limit),
    (   ( Largest =< Limit ; Deepest == 1 ) -> Depth = Deepest, Size = Largest
    ;   Less is Deepest - 1, chain_depth(Less, Links, Sample, Depth, Size)
    ).

is_described(_-Description) :- memberchk(node(_, [_|_]), Description).

% How many generalisations are compared at each step: fewer as each costs more.
search_width(Size, Seeds, Rivals, Width) :-
    length(Seeds, SeedCount), length(Rivals, RivalCount),
    Width is max(8, 60000 // (Size + 1) // (SeedCount + RivalCount + Size + 1)).

one_rule([Example-First|Seeds], Rivals, Task, Rule) :-
    foldl(generalise_further, Seeds, First, General),
    length([_|Seeds], Count),
    evaluate_candidate(Example, candidate(_, _, Count, [], Rivals), General, Candidate),
    Candidate = candidate(score(sound, _), _, _, _, _),
    finish_rule(Candidate, Example, [Example-First|Seeds], Task, [], Rule).

generalise_further(_-Description, General, Further) :-
    (   description_subsumes(General, Description) -> Further = General
    ;   rlgg(General, Description, Further)
    ).

% Found is a list of found(Head, Body, CoveredExamples).
cover_seeds([], _, _, Found, Found).
cover_seeds([Seed|Seeds], Search, Task, Found, All) :-
    (   best_rule(Seed, Seeds, Search, Task, Found, Rule)
    ->  Rule = found(_, _, Covered),
        exclude(has_key_among(Covered), Seeds, Left),
        append(Found, [Rule], More)
    ;   Left = Seeds, More = Found
    ),
    cover_seeds(Left, Search, Task, More, All).

% A candidate is candidate(Score, Description, Gain, UncoveredSeeds, UncoveredRivals). Its gain is
% the examples that it covers less the counter-examples.
best_rule(Example-Description, Seeds, search(Rivals, Width), Task, Found, Rule) :-
    pairs_values(Seeds, Others),
    climb(candidate(none, Description, 1, Others, Rivals), Example, Width, none, Path),
    reverse(Path, WidestFirst),
    sort(1, @>=, WidestFirst, Ranked),
    member(Candidate, Ranked),
    finish_rule(Candidate, Example, [Example-Description|Seeds], Task, Found, Rule),
    !.

climb(Candidate, Example, Width, Record, Path) :-
    Candidate = candidate(Score, Description, Gain, Others, Rivals),
    generalisations(Others, Width, Description, Example, Generals, Usable),
    sort(Generals, Distinct),
    maplist(evaluate_candidate(Example, candidate(Score, Description, Gain, Usable, Rivals)),
            Distinct, Candidates),
    (   sort(1, @>=, Candidates, [Best|_])
    ->  Path = [Best|Rest],
        Best = candidate(Reached, _, Gained, Left, _),
        max_member(Highest, [Record, Reached]),
        length(Left, Count), Reachable is Gained + Count,
        (   score(sound, Reachable) @>= Highest -> climb(Best, Example, Width, Highest, Rest)
        ;   Rest = []
        )
    ;   Path = []
    ).

% An example with which the description loses its links is of no use later either.
generalisations([Other|Others], Width, Description, Example, Generals, Usable) :- Width > 0, !,
    rlgg(Description, Other, General),
    (   linkage(General, Example, _, _)
    ->  Generals = [General|MoreGenerals], Usable = [Other|MoreUsable], Left is Width - 1
    ;   Generals = MoreGenerals, Usable = MoreUsable, Left = Width
    ),
    generalisations(Others, Left, Description, Example, MoreGenerals, MoreUsable).
generalisations(Others, _, _, _, [], Others).

% A rule is `sound` if it gains and its body ties the head's variables to each other. Such a rule
% ranks above any `loose` one, or person(X), person(Y) would explain every relation among people.
evaluate_candidate(Example, candidate(_, _, Before, Others, Rivals), General,
                   candidate(score(Rank, Gain), General, Gain, OthersLeft, RivalsLeft)) :-
    count_subsumed(Others, General, OthersLeft, 0, Won),
    count_subsumed(Rivals, General, RivalsLeft, 0, Lost),
    Gain is Before + Won - Lost,
    linkage(General, Example, _, Body),
    ( Gain > 0, ( General = [_] ; body_chains(Body, [_]) ) -> Rank = sound ; Rank = loose ).

count_subsumed([], _, [], Count, Count).
count_subsumed([Description|Descriptions], General, Left, Before, Count) :-
    (   description_subsumes(General, Description) -> Left = Rest, Next is Before + 1
    ;   Left = [Description|Rest], Next = Before
    ),
    count_subsumed(Descriptions, General, Rest, Next, Count).

% Descriptions only guide the search: what a rule covers is proved in the ground model.
finish_rule(candidate(_, General, Gain, _, _), Example, Seeds, Task, Found,
            found(Head, Body, Covered)) :-
    Task = task(Examples, Against, Purpose, background(Program, _, _)),
    ( Purpose = exceptions(_) -> Gain > 0 ; true ),
    linkage(General, Example, Head, Linked),
    \+ ground(Head),
    unfolding(Program, Head, Linked, Unfolded),
    drop_idle_literals(Head, Unfolded, Short),
    (   admits(Task, Found, Head, Short) -> true
    ;   explain_body('Refused', 'it derives too much beyond the exceptions', Head, Short), fail
    ),
    drop_accidents(Head, Short, Against, admits(Task, Found), Body),
    covered_by(certain, Head, Body, Examples, Covered),
    include(has_key_among(Covered), Seeds, [_, _|_]),
    explain_body('RLGG', 'the literals that linkage keeps', Head, Linked),
    explain_body('Unfolding', 'with factoring', Head, Unfolded),
    (   Body == Unfolded -> true
    ;   explain_body('Reduction', 'without idle and accidental literals', Head, Body)
    ).

admits(task(Examples, _, Purpose, _), Found, Head, Body) :-
    (   Purpose = exceptions(Condition)
    ->  findall(Derived,
                (   member(found(EachHead, EachBody, _), [found(Head, Body, _)|Found]),
                    extension(possible, EachHead, EachBody, Derived)
                ),
                Sets),
        ord_union(Sets, All),
        ord_subtract(All, Examples, Beyond),
        call(Condition, Beyond)
    ;   true
    ).

drop_redundant_rules([], Kept, Rules) :- reverse(Kept, Rules).
drop_redundant_rules([Rule|Later], Kept, Rules) :-
    Rule = found(_, _, Covered),
    append(Kept, Later, Others),
    (   foldl(without_covered, Others, Covered, []) -> drop_redundant_rules(Later, Kept, Rules)
    ;   drop_redundant_rules(Later, [Rule|Kept], Rules)
    ).

without_covered(found(_, _, Covered), Examples, Left) :-
    ord_subtract(Examples, Covered, Rest), Left = Rest.
