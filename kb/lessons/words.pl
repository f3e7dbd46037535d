% Lesson 1: tagged words and unification.

same(Term, Term).

main :-
    same(meet(Who, 213, [tea]),
         meet(aiko, Room, Drinks)),
    write(Who-Room-Drinks), nl.
