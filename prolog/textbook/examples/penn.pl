% D-rules over Penn tags, for guided_nivre.pl. The grammar is that of Nugues (2014, 13.4.1).

drule('ROOT', 'VBD', root, right).
drule('VBD', 'NN', subject, left).
drule('VBD', 'NN', object, right).
drule('VBD', 'PRP', subject, left).
drule('VBD', 'PRP', object, right).
drule('VBD', 'IN', adv, _).
drule('NN', 'DT', determinative, left).
drule('NN', 'JJ', attribute, left).
drule('NN', 'IN', pmod, right).
drule('IN', 'NN', pcomp, right).
