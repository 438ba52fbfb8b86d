"""Phrase grammars on the Python side: Earley and CKY fill one kind of chart, which any semiring then reads."""
