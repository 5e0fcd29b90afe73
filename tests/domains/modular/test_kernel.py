"""Every vector unit of the compiled kernel against its flint twin, and against definitions."""

import random
from functools import cache
from inspect import isfunction
from itertools import islice
from math import prod
from types import SimpleNamespace

import pytest
from flint import fmpz

from oresmith.domains.modular import flint_kernel, kernels
from oresmith.domains.modular.lifting import primes
from oresmith.domains.modular.points import Points
from oresmith.domains.modular.words import BINARY, DECIMAL, digit_table, packed, unpacked

PRIMES = [2, 3, 1009, 2**31 - 1, 2**50 - 27, next(primes(0)), 2**50 + 55, 2**61 - 1, 2**63 - 25]


# The twin's answers are the same for every unit, and are the slow part.
twin = SimpleNamespace(
    **{name: cache(f) for name, f in vars(flint_kernel).items() if isfunction(f)}
)


@pytest.fixture(params=kernels.available()[:-1])
def compiled(request):
    from oresmith.domains.modular import _kernel

    _kernel.use(request.param)
    yield _kernel
    _kernel.use(_kernel.units()[0] if kernels.chosen() == "flint" else kernels.chosen())


def words(rng, count, p, extreme=False):
    choices = [0, 1, p // 2, p - 2, p - 1, p - 1, p - 1]
    return packed(rng.choice(choices) if extreme else rng.randrange(p) for _ in range(count))


def points(rng, count, p, paired):
    """Distinct points, as many as the prime has: the solver's own, or the largest residues."""
    count = min(count, p - 1)
    if paired:
        return Points(p, "seed").take(0, count)
    return packed(rng.sample(range(max(0, p - 10**6), p), count))


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize("paired", [False, True])
def test_vectors_and_polynomials_agree_with_flint(compiled, p, extreme, paired):
    rng = random.Random(p)
    for count, width in [(1, 1), (2, 5), (31, 3), (33, 33), (150, 1), (192, 2), (17, 140)]:
        x = points(rng, count, p, paired)
        count = len(x) // 8
        values = words(rng, count * width, p, extreme)
        weights, master = twin.nodes(x, p)
        a, b = (words(rng, count, p, extreme) for _ in "ab")
        for name, arguments in [
            ("nodes", [x]),
            ("evaluate", [values, width, a]),
            ("interpolate", [values, x, weights, master]),
            ("interpolate", [values, x, a, master]),
            ("denominator", [master, a, 0]),
            ("denominator", [master, a, 1 + count // 3]),
            ("project", [values, a]),
            ("multiply", [a, b]),
            ("invert", [a]),
        ]:
            expected = getattr(twin, name)(*arguments, p)
            assert getattr(compiled, name)(*arguments, p) == expected, name
        coefficients = compiled.interpolate(values, x, weights, master, p)
        assert compiled.evaluate(coefficients, width, x, p) == values


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("length", [32 * 3, 32 * 512, 32 * 513 + 5, 32 * 1500])
def test_the_longest_sums_of_the_largest_residues(compiled, p, length):
    largest = packed([p - 1] * length)
    assert unpacked(compiled.project(largest, largest, p))[0] == length % p


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize(("height", "rank", "extra"), [(1, 1, 1), (5, 5, 1), (4, 4, 3), (4, 3, 1)])
@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize("paired", [False, True])
def test_solve_gives_cramers_vector_or_zeros(compiled, p, paired, extreme, height, rank, extra):
    rng, width, size = random.Random(p), rank + extra, 1 + rank * extra
    entries = [words(rng, rng.randint(1, 30), p, extreme) for _ in range(rank * width)]
    entries += entries[: (height - rank) * width]
    entries += [words(rng, rng.randint(1, 2), p, extreme) for _ in range(rank + 1)]
    ends = [sum(map(len, entries[:e])) // 8 for e in range(len(entries) + 1)]
    arguments = (b"".join(entries), packed(ends), rank, extra, points(rng, 166, p, paired), p)
    found, expected = (unpacked(k.solve(*arguments)).tolist() for k in (compiled, twin))
    for at in range(0, len(found), size):
        assert found[at : at + size] in (expected[at : at + size], [0] * size)
    assert p < 2**30 or extreme or found == expected


def test_solve_rejects_a_point_where_a_spare_row_fails(compiled):
    # The rows (1, 2) and (1, x) are proportional only at x = 2.
    arguments = (
        packed([1, 2, 1, 0, 1, 1, 1]),
        packed([0, 1, 2, 3, 5, 6, 7]),
        1,
        1,
        packed([2, 3]),
        7,
    )
    for kernel in (compiled, twin):
        assert unpacked(kernel.solve(*arguments)).tolist() == [1, 5, 0, 0]


@pytest.mark.parametrize("count", [4, 520])
def test_integers_survive_the_round_trip(compiled, count):
    rng, moduli = random.Random(1), [*islice(primes(0), count - 1), 1009]
    modulus = prod(moduli)
    integers = [1, 0, -1, 2**48, -(2**96), 10**15, -(10**30), 10**15 - 1]
    integers += [rng.randint(-modulus // 4, modulus // 4) for _ in range(40)]
    size, step = len(integers), 8 * count
    limbs = b"".join(n.to_bytes(step, "little", signed=True) for n in integers)
    factors = packed(pow(modulus // p, -1, p) for p in moduli)
    binary, decimal = (
        digit_table([*(modulus // p for p in moduli), -modulus], radix, modulus.bit_length() + 2)
        for radix in (BINARY, DECIMAL)
    )
    text = "x - x" + "".join(f" {'+-'[n < 0]} {fmpz(abs(n))}*x" for n in integers[3:])
    for kernel in (compiled, twin):
        images = tuple(kernel.residues(limbs, packed(range(size)), size, p) for p in moduli)
        assert unpacked(images[0]).tolist() == [n % moduli[0] for n in integers]
        shared = (images, packed(moduli), factors)
        found, digits, bits = kernel.lift(*shared, binary, packed(range(size - 1)), 1)
        assert unpacked(found).tolist() == list(range(1, size - 1))
        length = len(digits) // (size - 2)
        assert digits == b"".join(n.to_bytes(length, "little", signed=True) for n in integers[2:])
        assert bits == max(map(abs, integers)).bit_length()
        names = (b"*x" * size, packed(range(0, 2 * size + 1, 2)))
        assert kernel.spell(*shared, decimal, packed(range(size)), 0, *names) == text


def test_wrong_sizes_are_errors(compiled):
    one, two = packed([1]), packed([1, 2])
    for name, arguments in [
        ("residues", [one, packed([5]), 2, 7]),
        ("evaluate", [one, 0, one, 7]),
        ("solve", [one, packed([0, 1, 9, 9, 9]), 1, 1, one, 7]),
        ("interpolate", [two, two, two, two, 7]),
        ("multiply", [one, two, 7]),
        ("invert", [one, 1]),
        ("lift", [(one,), packed([7]), one, two, one, 0]),
    ]:
        with pytest.raises(ValueError, match=r"kernel needs|out of range"):
            getattr(compiled, name)(*arguments)
