"""Graph-based parsers, which score the parts of a tree and then search for the best tree."""
