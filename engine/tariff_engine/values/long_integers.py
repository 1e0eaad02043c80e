"""Integers of thousands of digits, for which GMP is many times quicker than Python."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, cast

LONG = 2**2_000


def quick(number: int) -> Any:
    """The same integer, as GMP's if it is long. Few runs have one, so few load GMP."""
    if -LONG < number < LONG:
        return number
    import gmpy2

    return gmpy2.mpz(number)


def lowest_terms(top: int, bottom: int) -> tuple[int, int]:
    """`bottom` is positive."""
    if bottom < LONG:
        common = math.gcd(top, bottom)
        return top // common, bottom // common
    import gmpy2

    reduced = gmpy2.mpq(top, bottom)
    return int(reduced.numerator), int(reduced.denominator)


def series_in_lowest_terms(parts: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """A balance's denominators are each much like the last, so all their primes divide one short number."""
    import gmpy2

    primes, last = gmpy2.mpz(1), gmpy2.mpz(1)
    for top, bottom in parts:
        above, below = gmpy2.mpz(top), gmpy2.mpz(bottom)
        if primes < LONG:
            primes, last = gmpy2.lcm(primes, below // gmpy2.gcd(below, last)), below
        if primes >= LONG or not top:
            yield lowest_terms(top, bottom)
            continue
        shared = gmpy2.gcd(above, primes)  # grows to all of the top that is made of those primes
        while (wider := gmpy2.gcd(above, shared * shared)) != shared:
            shared = wider
        common = gmpy2.gcd(below, shared)
        yield int(gmpy2.divexact(above, common)), int(gmpy2.divexact(below, common))


@Rational.register
class _Reduced(NamedTuple):
    numerator: int
    denominator: int


def reduced_fraction(top: int, bottom: int) -> Fraction:
    """For parts that have no common factor: a Fraction copies another rational without seeking one."""
    return Fraction(cast(Rational, _Reduced(top, bottom)))


def power(base: Fraction, exponent: int) -> Fraction:
    base, times = base if exponent >= 0 else 1 / base, abs(exponent)
    if times * base.denominator.bit_length() < LONG.bit_length():
        return base**times
    import gmpy2

    return reduced_fraction(*(int(gmpy2.mpz(part) ** times) for part in base.as_integer_ratio()))
