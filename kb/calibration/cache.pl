% The cache as a program sees it: 4 Kwords, in blocks of 4 words (Final, TR-715).

% Reads every word of a vector, so many times over.
sweeps(Words, Times) :- new_heap_vector(Vector, Words), sweeps(Times, Words, Vector).

sweeps(0, _, _) :- !.
sweeps(Times, Words, Vector) :-
    sweep(Words, Vector), Left is Times - 1, sweeps(Left, Words, Vector).

sweep(0, _) :- !.
sweep(Words, Vector) :- Index is Words - 1, vector_element(Vector, Index, _), sweep(Index, Vector).
