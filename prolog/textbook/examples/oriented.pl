% D-rules with sides, for dependency_shift_reduce.pl. The grammar is that of Nugues (2006, 11.7.3).

drule(verb, noun, subject, left).
drule(verb, noun, object, right).
drule(verb, pronoun, subject, left).
drule(verb, pronoun, object, right).
drule(verb, prep, adv, _).
drule(noun, determiner, determinative, left).
drule(noun, adjective, attribute, left).
drule(noun, prep, pmod, right).
drule(prep, noun, pcomp, right).

word(the, determiner).
word(a, determiner).
word(cold, adjective).
word(waiter, noun).
word(meal, noun).
word(table, noun).
word(he, pronoun).
word(brought, verb).
word(ran, verb).
word(to, prep).
