% A subject agrees with its verb in number, and a pronoun shows its case.

s --> np(Number, subject), vp(Number).

np(Number, _) --> det(Number), n(Number).
np(Number, Case) --> [Word], { pronoun(Word, Number, Case) }.

vp(Number) --> v(Number), np(_, object).

det(_) --> [the].
det(sg) --> [a].
n(sg) --> [cook].
n(pl) --> [cooks].
v(sg) --> [thanks].
v(pl) --> [thank].

pronoun(she, sg, subject).
pronoun(her, sg, object).
pronoun(they, pl, subject).
pronoun(them, pl, object).
