"""Sentences, their readings, and the trees built over them."""
