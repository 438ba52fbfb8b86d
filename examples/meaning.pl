% A sentence means a formula of logic. X^Body is the function that takes X to Body, and unification applies it.

:- op(600, xfy, &).
:- op(650, xfy, =>).

s(Formula) --> np(Predicate^Formula), vp(Predicate).

np((ada^Formula)^Formula) --> [ada].
np(Quantifier) --> det(Noun^Quantifier), n(Noun).

vp(X^sings(X)) --> [sings].
vp(X^Formula) --> [tastes], np((Y^tastes(X, Y))^Formula).

det((X^Noun)^(X^Scope)^all(X, Noun => Scope)) --> [every].
det((X^Noun)^(X^Scope)^some(X, Noun & Scope)) --> [a].

n(X^cook(X)) --> [cook].
n(X^soup(X)) --> [soup].
