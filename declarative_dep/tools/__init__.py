"""The tools behind the commands that help a grammar writer to check, test, trace and explore a grammar."""
