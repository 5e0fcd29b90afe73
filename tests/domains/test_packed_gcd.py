from random import Random

import flint
import pytest

from oresmith.domains.packed_gcd import packed_gcd


def terms(f):
    return {(0, k): int(c) for k, c in enumerate(f.coeffs()) if c}


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_flint(seed):
    random, q = Random(seed), flint.fmpz_poly([0, 1])

    def factor():
        bound = random.choice([3, 10**30])
        f = flint.fmpz_poly(
            [random.randint(-bound, bound) for _ in range(random.randint(0, 9))] + [2]
        )
        for _ in range(random.randint(0, 25)):
            f *= 1 - q ** random.randint(1, 30)
        return f * q ** random.randint(0, 2) * random.choice([1, -6])

    common = factor()
    a, b = common * factor() * q, common * factor()
    assert packed_gcd(terms(a), terms(b)) in (terms(a.gcd(b)), terms(-a.gcd(b)))


def test_it_leaves_several_symbols_alone():
    assert packed_gcd({(1, 0): 1}, {(0, 1): 1}) is None
