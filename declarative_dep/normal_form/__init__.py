"""Rewrites a phrase grammar in Chomsky normal form."""
