% Each benchmark in this folder defines work(Answer). This repeats it, and prints the answer:
%
%     psi2 run kb/benchmarks/driver.pl kb/benchmarks/tak.pl -g 'rounds(10)' --stats -

rounds(Count) :- between(2, Count, _), work_once, fail.
rounds(_) :- work(Answer), !, write(Answer), nl.

work_once :- work(_), !.
