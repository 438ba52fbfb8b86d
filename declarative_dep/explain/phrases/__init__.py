"""Near misses under a phrase grammar."""
