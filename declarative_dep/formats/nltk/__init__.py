"""NLTK's grammars and trees, as files and as objects."""
