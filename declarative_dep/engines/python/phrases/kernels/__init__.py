"""The inner loop of phrase parsing, over arrays, which Numba compiles."""
