from oresmith_example.algorithm import by_first_unknown
from oresmith_example.field import PlainField

from oresmith.plugins.conformance.fields import check_field
from oresmith.plugins.conformance.uncoupling import check_uncoupling


def test_the_field_conforms():
    check_field(PlainField, characteristics=[0], symbols=[["x"]])


def test_the_algorithm_conforms():
    check_uncoupling(by_first_unknown)


def test_the_algorithm_conforms_on_the_field():
    check_uncoupling("first-unknown", operators=["shift"], characteristics=[0], backend="plain")
