"""The engines that can run a dependency grammar, and how their results are compared."""

SIDES = ["prolog", "python"]


CROSSING_SYSTEMS = ["swap", "covington"]


PROJECTIVE_SYSTEMS = ["nivre", "arc_eager", "arc_standard", "manning", "arc_hybrid", "covington_projective"]


SYSTEMS = PROJECTIVE_SYSTEMS + CROSSING_SYSTEMS


def engines_for(projective):
    return ["prolog", "python", "python:mst", *(["python:cky"] if projective else [])]


def search_engines_for(projective):
    return [f"prolog:{name}" for name in ("constraints", *(SYSTEMS if projective else CROSSING_SYSTEMS))]


def summary(trees):
    """What a set of analyses is compared by."""
    return sorted((t.heads, t.labels, tuple(c or "" for c in t.categories), round(t.score, 6) + 0.0) for t in trees)
