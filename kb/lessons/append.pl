% Lesson 2: append in 15 steps.

app([], List, List).
app([Head|Tail], List, [Head|Rest]) :-
    app(Tail, List, Rest).

main :-
    app([a, b, c, d], [e], Both),
    write(Both), nl.
