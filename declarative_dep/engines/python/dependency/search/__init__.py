"""Search, for the conditions that no polynomial method can enforce.

Those are non-local constraints and, when arcs may cross, valency, all constraints that look beyond one arc, and the
choice of one reading for each word.

- `regions` holds sets of analyses as sets of arcs, and `narrowing` removes the arcs that a choice rules out.
- `clashes` applies the two-word constraints to arcs, and `obligations` those with `has`, `count` and `nonprojective`.
- `exact` lists, counts and ranks the analyses by splitting regions.
- `estimates` estimates a count from the weighted draws of `samplers`.
"""
