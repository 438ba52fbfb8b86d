"""The inner loops of dependency parsing, over arrays, which Numba compiles."""
