"""Work on treebanks: scores against gold trees, head rules, conversions, and paths between words."""
