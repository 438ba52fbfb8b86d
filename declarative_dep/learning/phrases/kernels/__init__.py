"""CKY constrained to a dependency tree, compiled by Numba."""
