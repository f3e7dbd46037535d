% Lists. Where a list's head is split off into two arguments, that lets indexing see the end of
% the list coming, so that the last solution leaves no choice point.

is_list(List) :- '$skip_list'(List, 0, _, End), End == [].

length(List, Length) :- var(Length), !,
    '$skip_list'(List, 0, Count, End),
    (   End == [] -> Length = Count
    ;   nonvar(End) -> '$error'(type_error(list, List), length/2)
    ;   End == Length -> '$error'(resource_error(finite_memory), length/2)
    ;   '$longer_lists'(End, Count, Length)
    ).
length(List, Length) :-
    '$must_be'(natural, Length, length/2), '$skip_list'(List, 0, Count, End),
    (   End == [] -> Length =:= Count
    ;   nonvar(End) -> '$error'(type_error(list, List), length/2)
    ;   More is Length - Count, More >= 0, '$fresh_list'(More, End)
    ).

'$longer_lists'([], Length, Length).
'$longer_lists'([_|List], Count, Length) :- Next is Count + 1, '$longer_lists'(List, Next, Length).

'$fresh_list'(N, List) :- N > 0, !, List = [_|Rest], M is N - 1, '$fresh_list'(M, Rest).
'$fresh_list'(_, []).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append([], []).
append([List|Lists], All) :- append(List, Rest, All), append(Lists, Rest).

prefix(Prefix, List) :- append(Prefix, _, List).

suffix(Suffix, List) :- append(_, Suffix, List).

member(X, [Y|Ys]) :- '$member'(Ys, X, Y).

'$member'(_, X, X).
'$member'([Y|Ys], X, _) :- '$member'(Ys, X, Y).

memberchk(X, [X|_]) :- !.
memberchk(X, [_|Ys]) :- memberchk(X, Ys).

reverse(List, Reversed) :- '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([X|Xs], Done, Reversed) :- '$reverse'(Xs, [X|Done], Reversed).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nth0(N, List, X) :- '$nth'(N, 0, List, X, nth0/3).

nth1(N, List, X) :- '$nth'(N, 1, List, X, nth1/3).

nth(N, List, X) :- '$nth'(N, 1, List, X, nth/3).

'$nth'(N, Base, List, X, _) :- integer(N), !, N >= Base, '$element_at'(N, Base, List, X).
'$nth'(N, Base, List, X, _) :- var(N), !, List = [Y|Ys], '$position'(Ys, Y, X, Base, N).
'$nth'(N, _, _, _, Context) :- '$type_error'(integer, N, Context).

'$element_at'(N, Base, List, X) :- N > Base, !,
    List = [_|Rest], M is N - 1, '$element_at'(M, Base, Rest, X).
'$element_at'(_, _, [X|_], X).

'$position'(_, X, X, N, N).
'$position'([Y|Ys], _, X, Here, N) :- Next is Here + 1, '$position'(Ys, Y, X, Next, N).

nth0(N, List, X, Rest) :- '$nth_rest'(N, 0, List, X, Rest, nth0/4).

nth1(N, List, X, Rest) :- '$nth_rest'(N, 1, List, X, Rest, nth1/4).

'$nth_rest'(N, Base, List, X, Rest, _) :- var(N), !, '$select_at'(List, X, Rest, Base, N).
'$nth_rest'(N, Base, List, X, Rest, Context) :-
    '$must_be'(integer, N, Context), Count is N - Base, Count >= 0, '$fresh_list'(Count, Front),
    append(Front, [X|Back], List), append(Front, Back, Rest).

'$select_at'([X|Rest], X, Rest, N, N).
'$select_at'([Y|Ys], X, [Y|Rest], Here, N) :- Next is Here + 1, '$select_at'(Ys, X, Rest, Next, N).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

select(X, [Y|Ys], Rest) :- '$select'(Ys, Y, X, Rest).

'$select'(Rest, X, X, Rest).
'$select'([Z|Zs], Y, X, [Y|Rest]) :- '$select'(Zs, Z, X, Rest).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

permutation(Xs, Ys) :-
    ( is_list(Ys) -> once(same_length(Ys, Xs)) ; same_length(Xs, Ys) ), '$permutation'(Ys, Xs).

'$permutation'([], []).
'$permutation'([Y|Ys], Xs) :- select(Y, Xs, Rest), '$permutation'(Ys, Rest).

delete([], _, []).
delete([X|Xs], Pattern, Kept) :-
    ( X \= Pattern -> Kept = [X|Rest] ; Kept = Rest ), delete(Xs, Pattern, Rest).

% In this module the goal subtract/3 is KL0's, on numbers.
subtract(Xs, Ys, Kept) :- '$subtract'(Xs, Ys, [], Kept).

'$subtract'([], _, End, End).
'$subtract'([X|Xs], Ys, End, Kept) :-
    ( memberchk(X, Ys) -> Kept = Rest ; Kept = [X|Rest] ), '$subtract'(Xs, Ys, End, Rest).

union(Xs, Ys, Union) :- '$subtract'(Xs, Ys, Ys, Union).

intersection([], _, []).
intersection([X|Xs], Ys, Both) :-
    ( memberchk(X, Ys) -> Both = [X|Rest] ; Both = Rest ), intersection(Xs, Ys, Rest).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

% Sorting brings equal elements together, and the first of each group gets a mark.
list_to_set(List, Set) :-
    '$must_be'(list, List, list_to_set/2), pairs_keys(Pairs, List), !,
    keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
    '$mark_firsts'(Groups), '$marked'(Pairs, Set).

'$mark_firsts'([]).
'$mark_firsts'([_-[first|_]|Groups]) :- '$mark_firsts'(Groups).

'$marked'([], []).
'$marked'([X-Mark|Pairs], Set) :-
    ( var(Mark) -> Set = Rest ; Set = [X|Rest] ), '$marked'(Pairs, Rest).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

flatten(Tree, List) :- '$flatten'(Tree, Flat, []), List = Flat.

'$flatten'(Tree, Flat, End) :- list(Tree), !,
    Tree = [Head|Tail], '$flatten'(Head, Flat, Middle), '$flatten'(Tail, Middle, End).
'$flatten'(Tree, Flat, End) :- Tree == [], !, Flat = End.
'$flatten'(Leaf, [Leaf|End], End).

sum_list(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

sumlist(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).

max_list([X|Xs], Max) :- '$max'(Xs, X, Max).

'$max'([], Max, Max).
'$max'([X|Xs], Max0, Max) :- ( X > Max0 -> '$max'(Xs, X, Max) ; '$max'(Xs, Max0, Max) ).

min_list([X|Xs], Min) :- '$min'(Xs, X, Min).

'$min'([], Min, Min).
'$min'([X|Xs], Min0, Min) :- ( X < Min0 -> '$min'(Xs, X, Min) ; '$min'(Xs, Min0, Min) ).

max_member(Max, [X|Xs]) :- '$furthest'(Xs, >, X, Max).

min_member(Min, [X|Xs]) :- '$furthest'(Xs, <, X, Min).

'$furthest'([], _, Best, Best).
'$furthest'([X|Xs], Order, Best0, Best) :-
    ( compare(Order, X, Best0) -> Best1 = X ; Best1 = Best0 ), '$furthest'(Xs, Order, Best1, Best).

numlist(Low, High, List) :-
    '$must_be'(integer, Low, numlist/3), '$must_be'(integer, High, numlist/3),
    Low =< High, '$numlist'(Low, High, List).

'$numlist'(Low, High, List) :- Low < High, !,
    List = [Low|Rest], Next is Low + 1, '$numlist'(Next, High, Rest).
'$numlist'(High, _, [High]).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Flipped, Values, Keys), !,
    keysort(Flipped, Transposed).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest), group_pairs_by_key(Rest, Groups).

'$same_key'([Other-Value|Pairs], Key, Values, Rest) :- Other == Key, !,
    Values = [Value|More], '$same_key'(Pairs, Key, More, Rest).
'$same_key'(Rest, _, [], Rest).
