% The search adds and compares costs as integers, so that 0.1 + 0.2 equals 0.3.

% Weights are whole numbers in proportion to the costs, and their sum fits a word. Fit is `exact`,
% or `rounded` if that needs more digits than a word has.
cost_weights(Costs, Weights, Fit) :-
    foldl(add_cost, Costs, 0.0, Total),
    first_decimals(Total, 0, Least),
    fitting_weights(Costs, Total, Least, Scaled, Fit),
    foldl(common_divisor, Scaled, 0, Divisor),
    findall(Weight, ( member(Each, Scaled), Weight is Each // max(1, Divisor) ), Weights).

add_cost(Cost, Before, Sum) :- Sum is Before + Cost.
common_divisor(Weight, Before, Divisor) :- Divisor is gcd(Weight, Before).

fits_word(Total, Decimals) :- Decimals =< 30, Total * 10.0 ** Decimals < 2.0e9.

first_decimals(Total, Decimals, Least) :-
    (   fits_word(Total, Decimals) -> Least = Decimals
    ;   Fewer is Decimals - 1, first_decimals(Total, Fewer, Least)
    ).

fitting_weights(Costs, Total, Decimals, Weights, Fit) :-
    maplist(scaled_cost(Decimals), Costs, Scaled),
    More is Decimals + 1,
    (   maplist(restores(Decimals), Costs, Scaled) -> Weights = Scaled, Fit = exact
    ;   fits_word(Total, More) -> fitting_weights(Costs, Total, More, Weights, Fit)
    ;   Weights = Scaled, Fit = rounded
    ).

scaled_cost(Decimals, Cost, Weight) :-
    (   integer(Cost), Decimals >= 0, Decimals =< 9 -> Weight is Cost * 10 ^ Decimals
    ;   Weight is round(Cost * 10.0 ** Decimals)
    ).

restores(Decimals, Cost, Weight) :-
    (   integer(Cost), Decimals >= 0 -> true
    ;   integer(Cost) -> Decimals > -10, Cost mod 10 ^ (-Decimals) =:= 0
    ;   Weight / 10.0 ** Decimals =:= Cost
    ).
