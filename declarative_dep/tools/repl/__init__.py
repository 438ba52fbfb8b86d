"""`ddep repl`: sentences and Prolog goals, typed one at a time."""
