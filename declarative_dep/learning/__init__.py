"""Parsers trained on treebanks, and grammars estimated from them."""
