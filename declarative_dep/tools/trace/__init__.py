"""`ddep trace`: the steps that an engine takes on one sentence."""
