"""Transition systems on the Python side: runs, oracles and replay."""
