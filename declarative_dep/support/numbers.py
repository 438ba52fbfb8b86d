"""Scores and counts as they are shown."""

from decimal import ROUND_HALF_EVEN, Context, Decimal
from math import exp, inf, isinf, log


def rounded(score: float) -> float:
    """The score without the rounding noise of floating-point sums, which differs between engines."""
    return float(f"{round(score, 12):.12g}") + 0.0


def digits(count: float) -> str:
    """The count written in full. `str` would refuse an integer of more than a few thousand digits."""
    return "inf" if count == inf else str(Decimal(count))


def approximate(logarithm: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """exp(logarithm) to four figures, with an exponent so that it cannot be taken for an exact count."""
    return "0" if logarithm == -inf else f"{Context(4, rounding).plus(Decimal(logarithm).exp(Context(12))):.3e}"


def probability(score: float) -> str:
    """exp(score) as text, even if it is too small or too large for a float."""
    if abs(score) < 700 or isinf(score):
        return f"{exp(score):.10g}"
    exponent, rest = divmod(score / log(10), 1)
    return f"{10**rest:.8g}e{int(exponent):+}"
