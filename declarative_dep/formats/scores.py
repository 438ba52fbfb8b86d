"""Scores and counts as they are shown."""

from decimal import Decimal


def rounded(score: float) -> float:
    """Without the noise of floating-point sums, which differs between engines."""
    return float(f"{round(score, 12):.12g}") + 0.0


def digits(count: int) -> str:
    """`str` refuses integers of more than a few thousand digits."""
    return str(Decimal(count))
