"""Exact integers of any size from their residues modulo primes that are small enough to multiply in a float."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from math import isqrt, prod
from operator import mul

_BITS = 26
_SURE_BITS = 25.9  # that each of the first 200,000 primes below 2**26 has


def primes_for(bits: float) -> list[int]:
    """Returns primes whose product has more than this many bits."""
    primes = [_prime_below(2**_BITS)]
    while len(primes) * _SURE_BITS < bits + 1:
        primes.append(_prime_below(primes[-1]))
    return primes


def from_residues(rows: Iterable[Sequence[int]], primes: Sequence[int]) -> list[int]:
    """For each row, the smallest natural number with those residues, by the Chinese remainder theorem."""
    product, units = _basis(tuple(primes))
    return [sum(map(mul, row, units)) % product for row in rows]


@cache
def _prime_below(number: int) -> int:
    odd_numbers = range(number - 1 - number % 2, 2, -2)
    return next(odd for odd in odd_numbers if all(odd % factor for factor in range(3, isqrt(odd) + 1, 2)))


@lru_cache(maxsize=100)
def _basis(primes: tuple[int, ...]) -> tuple[int, list[int]]:
    """Returns the primes' product, and for each prime the number that is 1 modulo it and 0 modulo the others."""
    product = prod(primes)
    return product, [product // prime * pow(product // prime, -1, prime) for prime in primes]
