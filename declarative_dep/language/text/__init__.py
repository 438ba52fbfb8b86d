"""Turns typed text into tokens, some of which carry a tag."""
