"""Rank the trees of a sentence under a PCFG, and give the probability of each, given the sentence."""

from math import exp
from pathlib import Path

from declarative_dep import Grammar

grammar = Grammar.load(Path(__file__).with_name("telescope.dg"))
sentence = "she saw the man with the telescope"

total = grammar.inside(sentence)  # scores are log probabilities
for tree in grammar.best(sentence, k=2):
    print(f"{exp(tree.score - total):.2f}", tree.brackets)
