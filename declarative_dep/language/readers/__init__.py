"""Turns the text of a grammar into rules, with one reader for each kind of statement."""
