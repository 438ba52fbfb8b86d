"""The grammar language: its syntax, its immutable rules, and the readings they give a sentence."""
