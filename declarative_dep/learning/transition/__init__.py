"""Transition-based parsers, in which a classifier picks each step of a transition system."""
