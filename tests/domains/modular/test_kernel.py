"""Every vector unit of the compiled kernel against its flint twin, and against definitions."""

import random
from math import prod

import pytest

from oresmith.domains.modular import flint_kernel, kernels
from oresmith.domains.modular.lifting import primes
from oresmith.domains.modular.points import Points
from oresmith.domains.modular.words import packed, unpacked

PRIMES = [2, 3, 1009, 2**31 - 1, 2**50 - 27, next(primes(0)), 2**50 + 55, 2**61 - 1, 2**63 - 25]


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
        weights, master = flint_kernel.nodes(x, p)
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
            expected = getattr(flint_kernel, name)(*arguments, p)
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
    arguments = (b"".join(entries), packed(ends), rank, extra, points(rng, 298, p, paired), p)
    found, expected = (unpacked(k.solve(*arguments)).tolist() for k in (compiled, flint_kernel))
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
    for kernel in (compiled, flint_kernel):
        assert unpacked(kernel.solve(*arguments)).tolist() == [1, 5, 0, 0]


def test_integers_survive_the_round_trip(compiled):
    rng, moduli = random.Random(1), [2**50 - 27, 2**50 - 35, 2**50 - 51, 1009]
    modulus = prod(moduli)
    integers = [0, 1, -1, 2**64, -(2**64), *(rng.randint(-(2**150), 2**150) for _ in range(40))]
    limbs = b"".join(n.to_bytes(24, "little", signed=True) for n in integers)
    table = [*(modulus // p for p in moduli), -modulus]
    cofactors = packed((c >> 64 * k) % 2**64 for k in range(3) for c in table)
    factors = packed(pow(modulus // p, -1, p) for p in moduli)
    for kernel in (compiled, flint_kernel):
        images = tuple(kernel.residues(limbs, packed(range(45)), 45, p) for p in moduli)
        assert unpacked(images[0]).tolist() == [n % moduli[0] for n in integers]
        assert kernel.lift(images, packed(moduli), factors, cofactors, 0, 45) == (
            packed(range(1, 45)),
            limbs[24:],
            150,
        )


def test_wrong_sizes_are_errors(compiled):
    one, two = packed([1]), packed([1, 2])
    for name, arguments in [
        ("residues", [one, packed([5]), 2, 7]),
        ("evaluate", [one, 0, one, 7]),
        ("solve", [one, packed([0, 1, 9, 9, 9]), 1, 1, one, 7]),
        ("interpolate", [two, two, two, two, 7]),
        ("multiply", [one, two, 7]),
        ("invert", [one, 1]),
        ("lift", [(one,), packed([7]), one, two, 0, 2]),
    ]:
        with pytest.raises(ValueError, match=r"kernel needs|out of range"):
            getattr(compiled, name)(*arguments)
