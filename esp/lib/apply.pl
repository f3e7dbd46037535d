% Calling a goal on the elements of lists. The list goes first, where indexing looks.

maplist(Goal, As) :- '$maplist'(As, Goal).

maplist(Goal, As, Bs) :- '$maplist'(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :- '$maplist'(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :- '$maplist'(As, Bs, Cs, Ds, Goal).

'$maplist'([], _).
'$maplist'([A|As], Goal) :- call(Goal, A), '$maplist'(As, Goal).

'$maplist'([], [], _).
'$maplist'([A|As], [B|Bs], Goal) :- call(Goal, A, B), '$maplist'(As, Bs, Goal).

'$maplist'([], [], [], _).
'$maplist'([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), '$maplist'(As, Bs, Cs, Goal).

'$maplist'([], [], [], [], _).
'$maplist'([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D), '$maplist'(As, Bs, Cs, Ds, Goal).

foldl(Goal, As, V0, V) :- '$foldl'(As, Goal, V0, V).

foldl(Goal, As, Bs, V0, V) :- '$foldl'(As, Bs, Goal, V0, V).

'$foldl'([], _, V, V).
'$foldl'([A|As], Goal, V0, V) :- call(Goal, A, V0, V1), '$foldl'(As, Goal, V1, V).

'$foldl'([], [], _, V, V).
'$foldl'([A|As], [B|Bs], Goal, V0, V) :- call(Goal, A, B, V0, V1), '$foldl'(As, Bs, Goal, V1, V).

include(Test, List, In) :- '$partition'(List, Test, In, _).

exclude(Test, List, Out) :- '$partition'(List, Test, _, Out).

partition(Test, List, In, Out) :- '$partition'(List, Test, In, Out).

'$partition'([], _, [], []).
'$partition'([X|Xs], Test, In, Out) :-
    (   call(Test, X) -> In = [X|Rest], '$partition'(Xs, Test, Rest, Out)
    ;   Out = [X|Rest], '$partition'(Xs, Test, In, Rest)
    ).

partition(Compare, List, Less, Equal, Greater) :- '$partition'(List, Compare, Less, Equal, Greater).

'$partition'([], _, [], [], []).
'$partition'([X|Xs], Compare, Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<) -> Less = [X|Rest], '$partition'(Xs, Compare, Rest, Equal, Greater)
    ;   Order == (=) -> Equal = [X|Rest], '$partition'(Xs, Compare, Less, Rest, Greater)
    ;   Order == (>), Greater = [X|Rest], '$partition'(Xs, Compare, Less, Equal, Rest)
    ).

% Lambda expressions: Parameters>>Body, or Free/Parameters>>Body. Each call works on a copy, which
% shares only the variables of Free.
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).

'$lambda'(Parameters, Body, Arguments) :-
    (   nonvar(Parameters), Parameters = Free/List -> true ; List = Parameters ),
    '$must_be'(list, List, (>>)/2),
    copy_term(Free-List-Body, Free-Formals-Goal),
    '$bind_parameters'(Formals, Arguments, Extra), Call =.. [call, Goal|Extra], call(Call).

'$bind_parameters'([Formal|Formals], [Argument|Arguments], Extra) :- !,
    Formal = Argument, '$bind_parameters'(Formals, Arguments, Extra).
'$bind_parameters'(_, Extra, Extra).
