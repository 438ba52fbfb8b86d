% Subtraction with no rule for grouping. The second clause is left-recursive, so plain Prolog loops on it.

s(x) --> [x].
s(A - B) --> s(A), [-], s(B).
