% A dictionary for language processing, which the paper expects to hold many rules as well as facts.
%
%     psi2 kbm words.db load kb/kbm/dictionary.pl
%     psi2 kbm words.db query 'translation([猫, が, 魚, を, 食べた], English)'

word(猫, noun, cat).
word(犬, noun, dog).
word(魚, noun, fish).
word(本, noun, book).
word(食べる, verb(present), eats).
word(見る, verb(present), sees).
word(食べた, verb(past), Past) :- word(食べる, _, Present), past(Present, Past).
word(見た, verb(past), Past) :- word(見る, _, Present), past(Present, Past).
word(ねこ, Category, Meaning) :- word(猫, Category, Meaning).
word(name(Name), noun, Name).

past(eats, ate).
past(sees, saw).

translation(Japanese, English) :- phrase(sentence(English), Japanese).

sentence([Subject, Verb, Object]) --> part(が, Subject), part(を, Object), entry(verb(_), Verb).
sentence([Subject, Verb, Object]) --> part(を, Object), part(が, Subject), entry(verb(_), Verb).

part(Particle, Meaning) --> entry(noun, Meaning), [Particle].

entry(Category, Meaning) --> [Word], { word(Word, Category, Meaning) }.
