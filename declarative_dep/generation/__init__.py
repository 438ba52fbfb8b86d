"""The sentences of a grammar: all of them up to a length, or random ones."""
