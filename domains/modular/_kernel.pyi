from .flint_kernel import denominator as denominator
from .flint_kernel import evaluate as evaluate
from .flint_kernel import interpolate as interpolate
from .flint_kernel import invert as invert
from .flint_kernel import lift as lift
from .flint_kernel import multiply as multiply
from .flint_kernel import nodes as nodes
from .flint_kernel import project as project
from .flint_kernel import residues as residues
from .flint_kernel import solve as solve
from .flint_kernel import spell as spell

def units() -> list[str]: ...
def use(name: str) -> None: ...
