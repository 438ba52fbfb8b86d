"""Judge whether sentences are grammatical, and say what is wrong with those that are not."""

from declarative_dep import Grammar

grammar = Grammar.load("agreement")

for sentence in ("she sees them", "the waiters brings these meals"):
    if grammar.count(sentence):
        print(sentence)
    else:
        print(f"*{sentence}")
        print(grammar.explain(sentence).summary)
