"""Valency and local constraints as the states of a chart (head automata, after Eisner and Satta 1999).

Each word runs an automaton over its dependents, outwards on each side, and the two runs are joined at the end.

- `faces` reduces an arc to what the constraints can see of it, so that thousands of arcs become a few letters.
- `demands` holds what the one-word constraints ask of a word's dependents and descendants.
- `states` is the automaton. A word has one for each *role*, which is what its own arc demands of its dependents.
- `alphabets` gives each arc of a sentence its letter and its role.
"""
