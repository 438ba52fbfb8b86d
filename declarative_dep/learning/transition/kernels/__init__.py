"""Transition systems, their features and their search, compiled by Numba."""
