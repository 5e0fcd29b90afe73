"""Relations among rows, by elimination and by sampling."""

import random

import pytest

from oresmith.core.linear import first_relation, rank, relations, solved, sparse
from oresmith.core.structure import components, dependencies
from oresmith.plugins.discovery import installed
from tests.support import BACKENDS


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("characteristic", [0, 3])
def test_relations_of_sparse_rows_hold_and_are_complete(backend, characteristic):
    field, rng = installed().field(backend, ["x"], characteristic), random.Random(2)
    x = field.symbol("x")
    for _ in range(25):
        height, width = rng.randint(1, 6), rng.randint(1, 5)
        rows = [
            [
                (x * rng.randint(-2, 2) + rng.randint(1, 2))
                / (x + rng.randint(0, 2))
                * (rng.random() < 0.5)
                for _ in range(width)
            ]
            for _ in range(height)
        ]
        found = relations(field, sparse(rows))
        for relation in found:
            weights = solved(field, relation)
            for column in zip(*rows, strict=True):
                assert field.dot((w, column[i]) for i, w in weights.items()) == column[relation.row]
        assert height - len(found) == rank(field, sparse(zip(*rows, strict=True)))
        assert first_relation(field, iter(sparse(rows))) == (found[0] if found else None)


def test_first_relation_outlives_a_false_alarm_and_reads_no_further():
    field = installed().field("flint", ["x"])
    one, hidden = field.one, field.symbol("x") - random.Random(0).randrange(2**30)
    rows = iter([{0: hidden}, {1: one / hidden}, {0: one, 1: one}, {0: one}])
    assert first_relation(field, rows).row == 2
    assert list(rows) == [{0: one}]


def test_components_come_after_what_they_need():
    assert components({0: [3], 1: [], 2: [1, 3], 3: [2]}) == [[1], [2, 3], [0]]


def test_matching_moves_an_earlier_equation_aside():
    forms = [{(0, 0): 1, (1, 2): 1}, {(1, 1): 1}]
    assert dependencies(forms, 3) == {0: {0, 1}, 1: {1}, 2: set()}
