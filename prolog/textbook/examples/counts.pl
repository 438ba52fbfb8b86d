% Invented counts for collins.pl, in which "to" prefers the verb and "of" the noun.

pair_count(w(bring, verb), w(root, root), root, 10).
pair_count(w(meal, noun), w(root, root), root, 10).
pair_count(w(meal, noun), w(bring, verb), -1, 10).
pair_count(w(to, prep), w(bring, verb), -2, 5).
pair_count(w(to, prep), w(meal, noun), -1, 5).
pair_count(w(of, prep), w(bring, verb), -2, 5).
pair_count(w(of, prep), w(meal, noun), -1, 5).
pair_count(w(of, prep), w(soup, noun), -1, 15).
pair_count(w(table, noun), w(to, prep), -1, 4).
pair_count(w(day, noun), w(of, prep), -1, 5).

link_count(root, w(bring, verb), w(root, root), root, 9).
link_count(root, w(meal, noun), w(root, root), root, 1).
link_count(object, w(meal, noun), w(bring, verb), -1, 8).
link_count(iobject, w(meal, noun), w(bring, verb), -1, 1).
link_count(loc, w(to, prep), w(bring, verb), -2, 4).
link_count(mod, w(to, prep), w(meal, noun), -1, 1).
link_count(mod, w(of, prep), w(meal, noun), -1, 5).
link_count(mod, w(of, prep), w(soup, noun), -1, 13).
link_count(pcomp, w(table, noun), w(to, prep), -1, 4).
link_count(pcomp, w(day, noun), w(of, prep), -1, 5).
