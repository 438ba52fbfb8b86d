"""Dependency grammars on the Python side: rules become weighted arcs, and charts or spanning trees combine them."""
