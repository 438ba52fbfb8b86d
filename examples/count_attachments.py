"""Count the analyses as prepositional phrases are added. The counts are Catalan numbers, and no tree is built."""

from declarative_dep import Grammar

grammar = Grammar.load("waiter")

for phrases in (1, 2, 3, 4, 20):
    sentence = "bring the meal" + " of the day" * phrases
    print(phrases, grammar.count(sentence))
