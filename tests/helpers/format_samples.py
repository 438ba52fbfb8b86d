"""A small good file in each outside format. The readers' tests read them, and the fuzz test damages them."""

PENN = """\
( (S (NP-SBJ-1 (DT The) (NN dog))
     (VP (VBD tried) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB bark)))))
     (. .)) )
(ROOT (S (NP (DT The) (JJ big) (JJ old) (NN cat)) (VP (VBD gave) (PRT (RP up))) (. .)))
"""

DRULES = """\
:- op(700, xfx, ===>).
:- use_module(library(clpfd)).
:- initialization(halt(7)).
drule(noun, det, determinative, left).   % a comment
drule(verb, noun, subject, left).
drule(verb, noun, object, _).
word(the, det).  word(waiter, noun).  word(ran, verb).
helper(X ===> Y) :- X #= Y.
"""


DCG = """\
s --> np(N), vp(N).
np(N) --> det(N), noun(N) ; np(N), [of], np(_).
vp(N) --> verb(N).
det(_) --> [the].
det(pl) --> [].
noun(N) --> [W], { noun(W, N) }.
verb(sg) --> [runs].
verb(pl) --> [run].
noun(dog, sg).
noun(dogs, pl).
"""

FEATURES = """\
% start S
S[-INV] -> NP[AGR=?a] VP[AGR=?a]
S[-INV]/?x -> NP[AGR=?a] VP[AGR=?a]/?x
S[-INV] -> NP[+WH] S/NP
S[+INV]/?x -> V[+AUX] NP VP/?x
VP[AGR=?a] -> V[AGR=?a, SUBCAT=trans, -AUX] NP
VP[AGR=?a]/?x -> V[AGR=?a, SUBCAT=trans, -AUX] NP/?x
NP/NP ->
NP[-WH, AGR=[NUM=pl, PER=3]] -> 'cats' | 'dogs'
NP[-WH, AGR=[NUM=sg, PER=3]] -> 'Kim'
NP[+WH] -> 'who'
V[-AUX, SUBCAT=trans, AGR=[NUM=pl]] -> 'like'
V[-AUX, SUBCAT=trans, AGR=[NUM=sg, PER=3]] -> 'likes'
V[+AUX] -> 'do'
"""


PROBABILITIES = """\
S -> NP VP [1.0]
NP -> 'I' [0.4] | NP PP [0.1] | "the" N [.5]
VP -> 'saw' NP [0.7] | VP PP [0.3]
PP -> 'with' NP [1.0]
N -> 'man' [0.5] | \\
     'glass' [0.5]
"""


DEPENDENCIES = "'fell' -> 'price' | 'stock'\n'price' -> 'of' | 'the'\n'of' -> 'stock'\n'stock' -> 'the'\n"
