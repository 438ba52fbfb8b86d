"""What is learnt from treebanks."""
