"""`ddep verify`: a transition system tested on every short sentence."""
