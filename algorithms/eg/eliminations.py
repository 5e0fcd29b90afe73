"""The job `eg`, with each way of choosing the steps."""

from __future__ import annotations

from ...core.eg import EliminatedSystem
from ...core.eg_request import Request
from ...core.fields import E
from .strategies import by_kernels, by_pairs


def pairwise(request: Request[E]) -> EliminatedSystem[E]:
    """Eliminate as the paper does, down to a trapezoidal matrix."""
    return EliminatedSystem.of(request, by_pairs(request.elimination()))


def kernel(request: Request[E]) -> EliminatedSystem[E]:
    """Eliminate only the dependent rows of the matrix."""
    return EliminatedSystem.of(request, by_kernels(request.elimination()))
