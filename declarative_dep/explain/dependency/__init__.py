"""Near misses under a dependency grammar."""
