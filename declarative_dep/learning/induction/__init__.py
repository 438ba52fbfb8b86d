"""Grammars estimated from a treebank, as text that a person can go on to edit."""
