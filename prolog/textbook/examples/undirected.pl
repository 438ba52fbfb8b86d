% D-rules with no sides, for covington.pl. The grammar is that of Nugues (2014, 13.6.1).

drule(verb, noun, subject).
drule(verb, noun, object).
drule(noun, det, det).
drule(noun, adj, attribute).
