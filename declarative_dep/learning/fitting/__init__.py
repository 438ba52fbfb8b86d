"""Learning the weights, decays and penalties of a written grammar, and writing them back into its files."""
