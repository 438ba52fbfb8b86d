% Short clauses, for shift_reduce.pl and reversed_stack.pl. The grammar is that of Nugues (2006), table 11.2.

rule(s, [np, vp]).
rule(np, [d, n]).
rule(vp, [v]).
rule(vp, [v, np]).

word(d, [the]).
word(d, [all, the]).    % for exercise 11.3
word(n, [waiter]).
word(n, [meal]).
word(n, [meals]).
word(v, [brought]).
word(v, [slept]).
