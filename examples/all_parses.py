"""Print every analysis of an ambiguous sentence, as arcs from head to dependent."""

from declarative_dep import Grammar

grammar = Grammar.load("waiter")

for analysis in grammar.parse("bring the meal to the table"):
    words = ("ROOT", *analysis.words)
    arcs = zip(analysis.labels, analysis.heads, analysis.words)
    print(*(f"{label}({words[head]}, {word})" for label, head, word in arcs))
