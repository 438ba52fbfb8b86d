"""The compiled loops of the tagger."""
