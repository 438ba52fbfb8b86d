% Left-recursive noun phrases, for the Earley parsers. The grammar is that of Nugues (2006), table 11.4.

rule(np, [d, n]).
rule(np, [d, a, n]).
rule(np, [np, pp]).
rule(pp, [prep, np]).

word(d, [the]).
word(a, [big]).
word(n, [waiter]).
word(n, [meal]).
word(n, [day]).
word(prep, [of]).
