"""The ways to parse a sentence: their common interface, their names, and the comparison of their answers."""
