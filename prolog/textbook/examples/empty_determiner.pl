% A determiner that may be left out. Earley's parser copes with it; shift-reduce cannot (exercise 11.2).

rule(np, [d, n]).
rule(np, [np, pp]).
rule(pp, [prep, np]).

word(d, [the]).
word(d, []).
word(n, [meals]).
word(n, [day]).
word(prep, [of]).
