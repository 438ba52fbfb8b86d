"""The tagger, which gives plain words the tags, features and lemmas that a parser reads."""
