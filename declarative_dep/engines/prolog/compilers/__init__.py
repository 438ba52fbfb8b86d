"""Rules written as Prolog clauses."""
