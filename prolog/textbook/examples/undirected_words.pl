% undirected.pl with a lexicon and the longer names of Nugues (2014, 13.6.3), for covington_projective.pl.

drule(verb, noun, subject).
drule(verb, noun, object).
drule(noun, determiner, determinative).
drule(noun, adjective, attribute).

word(the, determiner).
word(a, determiner).
word(cold, adjective).
word(waiter, noun).
word(meal, noun).
word(brought, verb).
word(ran, verb).
