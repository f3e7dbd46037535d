% GenRules (section 2.2): few rules that cover the examples, and as facts those that no rule covers.
%
% The paper leaves open which examples are generalised together. If the RLGG of them all covers
% more examples than counter-examples, it is the one rule. Otherwise each uncovered example in turn
% is the seed of a search (search.pl), and the best rule found is taken.
%
% Against holds the counter-examples, written with the examples' sign. Purpose is `default`, or
% exceptions(Limit) if the rules must derive fewer than Limit literals beyond the examples. Seeds
% and rivals are the examples and counter-examples as pairs Literal-Description.
% A rule in the making is found(Head, Body, CoveredExamples, EarlierBodies).

% Chains are cut shorter until a description has at most this many literals.
largest_description(300).

% profile: event stage during gen_rules/5 as 'RLGG'
gen_rules([], _, _, _, []) :- !.
gen_rules(Examples, Against, Purpose, Background, Rules) :-
    Background = background(_, Links, _),
    first_few(8, Examples, Sample),
    chain_depth(3, Links, Sample, Depth, Size),
    described_examples(Links, Depth, Examples, Seeds),
    described_examples(Links, Depth, Against, Rivals),
    search_width(Size, Seeds, Rivals, Width),
    Task = task(Examples, Against, Purpose, Background),
    (   one_rule(Seeds, Rivals, Task, Rule)
    ->  ( split_rule(Rule, Seeds, Rivals, Width, Task, Found) -> true ; Found = [Rule] )
    ;   several_rules(Seeds, Rivals, search(Width, 1), Task, Found)
    ),
    maplist(explain_shortening, Found),
    findall(rule(Head, Body, [], []), member(found(Head, Body, _, _), Found), Rules, Facts),
    foldl(without_covered, Found, Examples, Uncovered),
    maplist(fact_rule, Uncovered, Facts).

chain_depth(Deepest, Links, Sample, Depth, Size) :-
    maplist(describe_example(Links, Deepest), Sample, Descriptions),
    maplist(description_size, Descriptions, Sizes),
    max_list(Sizes, Largest),
    largest_description(Limit),
    (   ( Largest =< Limit ; Deepest == 1 ) -> Depth = Deepest, Size = Largest
    ;   Less is Deepest - 1, chain_depth(Less, Links, Sample, Depth, Size)
    ).

described_examples(Links, Depth, Examples, Described) :-
    maplist(describe_example(Links, Depth), Examples, Descriptions),
    pairs_keys_values(Pairs, Examples, Descriptions),
    include(is_described, Pairs, Described).

is_described(_-Description) :- memberchk(node(_, [_|_]), Description).

one_rule([Seed|Seeds], Rivals, Task, Rule) :-
    widest_candidate(Seed, Seeds, Rivals, Candidate),
    finish_rule(Candidate, [Seed|Seeds], Task, [], Rule).

% "Things fly, but for these" is a poor default if nothing marks the exceptions, while "birds and
% planes fly" is short. So one rule gives way to several if its exceptions need a literal for
% every three, and the several rules are at most a third as long.
split_rule(found(Head, Body, _, _), Seeds, Rivals, Width, Task, Found) :-
    Task = task(Examples, Against, default, background(Program, Links, _)),
    covered_by(possible, Head, Body, Against, Exceptions),
    length(Exceptions, Count), Count > 0,
    include(has_key_among(Exceptions), Rivals, ExceptionSeeds),
    Opposite = task(Exceptions, Examples, exceptions(Count), background(Program, Links, ignore)),
    (   one_rule(ExceptionSeeds, Seeds, Opposite, Rule) -> Cancelling = [Rule]
    ;   several_rules(ExceptionSeeds, Seeds, search(Width, 1), Opposite, Cancelling)
    ),
    literals_needed(Cancelling, Exceptions, [], Long),
    3 * Long >= Count,
    several_rules(Seeds, Rivals, search(Width, 4), Task, Found),
    pairs_keys(Seeds, Described),
    literals_needed(Found, Described, Against, Short),
    length([Head, exception|Body], Default),
    3 * Short =< Default + Long.

% An example that is left over and a counter-example that is covered count as one literal each.
literals_needed(Found, Examples, Against, Count) :-
    foldl(without_covered, Found, Examples, Uncovered),
    findall(Literal,
            (   member(Literal, Uncovered)
            ;   member(found(Head, Body, _, _), Found),
                covered_by(possible, Head, Body, Against, Wrong),
                ( member(Literal, [Head|Body]) ; member(Literal, Wrong) )
            ),
            Literals),
    length(Literals, Count).

several_rules(Seeds, Rivals, Search, Task, Rules) :-
    cover_seeds(Seeds, Rivals, Search, Task, [], Found),
    drop_redundant_rules(Found, [], Rules).

cover_seeds([], _, _, _, Found, Found).
cover_seeds([Seed|Seeds], Rivals, Search, Task, Found, All) :-
    ranked_candidates(Seed, Seeds, Rivals, Search, Candidates),
    (   member(Candidate, Candidates), finish_rule(Candidate, [Seed|Seeds], Task, Found, Rule)
    ->  Rule = found(_, _, Covered, _),
        exclude(has_key_among(Covered), Seeds, Left),
        append(Found, [Rule], More)
    ;   Left = Seeds, More = Found
    ),
    cover_seeds(Left, Rivals, Search, Task, More, All).

% Descriptions only guide the search: what a rule covers is proved in the ground model.
finish_rule(candidate(score(_, Gain), General, _, _), Seeds, Task, Found,
            found(Head, Body, Covered, Linked-Unfolded)) :-
    Task = task(Examples, Against, Purpose, background(Program, _, _)),
    ( Purpose = exceptions(_) -> Gain > 0 ; true ),
    Seeds = [Example-_|_],
    linkage(General, Example, Head, Linked),
    \+ ground(Head),
    unfolding(Program, Head, Linked, Unfolded),
    drop_idle_literals(Head, Unfolded, Short),
    (   admits(Task, Found, Head, Short) -> true
    ;   explain_body('Refused', 'it derives too much beyond the exceptions', Head, Short), fail
    ),
    drop_accidents(Head, Short, Examples, Against, admits(Task, Found), Body),
    covered_by(certain, Head, Body, Examples, Covered),
    include(has_key_among(Covered), Seeds, [_, _|_]).

explain_shortening(found(Head, Body, _, Linked-Unfolded)) :-
    explain_body('RLGG', 'the literals that linkage keeps', Head, Linked),
    explain_body('Unfolding', 'with factoring', Head, Unfolded),
    (   Body == Unfolded -> true
    ;   explain_body('Reduction', 'without idle and accidental literals', Head, Body)
    ).

admits(task(_, _, default, _), _, _, _) :- !.
admits(task(Examples, Against, exceptions(Limit), background(_, _, Unlabelled)), Found, Head,
       Body) :-
    % A rule of several arguments may derive too much even to list.
    ( Unlabelled == count -> derived_counts(Head, Body, Examples, _, Own), Own < Limit ; true ),
    maplist(counted_conclusions(Unlabelled, Against), [found(Head, Body, _, _)|Found], Sets),
    ord_union(Sets, All),
    ord_subtract(All, Examples, Beyond),
    length(Beyond, Count),
    Count < Limit.

counted_conclusions(count, _, found(Head, Body, _, _), Literals) :-
    extension(possible, Head, Body, Literals).
counted_conclusions(ignore, Against, found(Head, Body, _, _), Literals) :-
    covered_by(possible, Head, Body, Against, Literals).

drop_redundant_rules([], Kept, Rules) :- reverse(Kept, Rules).
drop_redundant_rules([Rule|Later], Kept, Rules) :-
    Rule = found(_, _, Covered, _),
    append(Kept, Later, Others),
    (   foldl(without_covered, Others, Covered, []) -> drop_redundant_rules(Later, Kept, Rules)
    ;   drop_redundant_rules(Later, [Rule|Kept], Rules)
    ).

without_covered(found(_, _, Covered, _), Examples, Left) :- ord_subtract(Examples, Covered, Left).
