"""Scoring and search for graph-based parsers, compiled by Numba."""
