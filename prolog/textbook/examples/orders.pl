% The probabilities of Nugues (2006), table 11.6. Parsers with no use for the third argument ignore it.

rule(s, [np, vp], 0.8).
rule(s, [vp], 0.2).
rule(np, [det, noun], 0.3).
rule(np, [det, adj, noun], 0.2).
rule(np, [pronoun], 0.3).
rule(np, [np, pp], 0.2).
rule(vp, [verb, np], 0.6).
rule(vp, [verb, np, pp], 0.1).
rule(vp, [verb, pp], 0.2).
rule(vp, [verb], 0.1).
rule(pp, [prep, np], 1.0).

word(det, [the], 1.0).
word(adj, [big], 1.0).
word(noun, [waiter], 0.4).
word(noun, [meal], 0.3).
word(noun, [day], 0.3).
word(pronoun, [he], 1.0).
word(verb, [bring], 0.4).
word(verb, [slept], 0.2).
word(verb, [brought], 0.4).
word(prep, [of], 0.6).
word(prep, [to], 0.4).
