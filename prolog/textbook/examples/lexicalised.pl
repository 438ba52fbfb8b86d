% penn.pl with rules for two prepositions, for lexicalised_nivre.pl.

:- include(penn).

drule('NN', w(of, 'IN'), pmod, right).
drule(w(brought, 'VBD'), w(to, 'IN'), adv, right).
drule(w(ran, 'VBD'), w(to, 'IN'), adv, right).
