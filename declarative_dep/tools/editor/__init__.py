"""A grammar in the editor: the language server, and the lexer for Pygments."""
