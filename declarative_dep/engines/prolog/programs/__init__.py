"""The user's own Prolog programs and goals, which run in a separate `swipl` process."""
