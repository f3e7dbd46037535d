% The cache as a program sees it. One instruction fills a vector: it misses once in each block, and
% writes back all but as many words as the cache holds.

fill(Words) :- new_heap_vector(_, Words).
