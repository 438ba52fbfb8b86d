"""Pictures of trees. A tree is laid out once, and then written for a terminal or as SVG, TikZ or HTML."""
