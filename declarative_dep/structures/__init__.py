"""Sentences, readings, features and trees: plain values that know nothing of drawing or files."""
