% Checks a list of cases, each `Goal gives Outcome`. The outcomes are
%
%   yes, no          one solution exactly, or none
%   Template:List    the template's instances, in order, up to the names of variables
%   error(Formal)    the error that it raises
%   ball(Term)       anything else that it throws
%
% Each goal is both called, and compiled as the body of a clause. This file is plain ISO Prolog,
% so that other systems can check the cases too.

:- op(990, xfx, gives).
:- dynamic(compiled_case/1).

cases(Cases) :- findall(wrong, wrong_case(Cases), []).

wrong_case(Cases) :-
    case_in(Cases, Goal gives Outcome),
    ( Outcome = Template:_ -> true ; Template = solution ),
    way_to_run(Goal, Template, Way),
    catch(( findall(Template, Way, Found), Actual = Found ), Ball, Actual = ball(Ball)),
    \+ is_outcome(Outcome, Actual),
    writeq(Way), write(' gave '), writeq(Actual), write(', not '), writeq(Outcome), nl.

case_in([Case|_], Case).
case_in([_|Cases], Case) :- case_in(Cases, Case).

way_to_run(Goal, _, call(Goal)).
way_to_run(Goal, Template, compiled_case(Goal-Template)) :-
    retractall(compiled_case(_)),
    catch(assertz((compiled_case(_-Template) :- Goal)), error(type_error(callable, _), _), fail).

is_outcome(yes, [solution]).
is_outcome(no, []).
is_outcome(_:List, Found) :-
    copy_term(List, Copy), subsumes_term(Copy, Found), subsumes_term(Found, Copy).
is_outcome(error(Formal), ball(error(Found, _))) :- subsumes_term(Formal, Found).
is_outcome(ball(Ball), ball(Found)) :- subsumes_term(Ball, Found).
