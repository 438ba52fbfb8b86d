"""Sets of small numbers, held as the bits of one integer."""

from collections.abc import Iterable, Iterator


def members(bits: int) -> Iterator[int]:
    """The numbers in the set, smallest first."""
    digits = bin(bits)[:1:-1]
    index = digits.find("1")
    while index >= 0:
        yield index
        index = digits.find("1", index + 1)


def bit_set(numbers: Iterable[int]) -> int:
    listed = list(numbers)
    packed = bytearray(max(listed, default=0) // 8 + 1)
    for number in listed:
        packed[number >> 3] |= 1 << (number & 7)
    return int.from_bytes(packed, "little")
