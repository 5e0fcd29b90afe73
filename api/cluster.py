"""Reaching a Dask cluster, which needs the extra `oresmith[cluster]`."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .core.errors import InputError, UnableError

_CONNECT_SECONDS = 3


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Give a client of the scheduler at this address. The cluster's failures become ours."""
    try:
        import distributed
    except ImportError:
        raise UnableError(
            "--scheduler needs Dask: install oresmith with its extra [cluster]"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            try:
                client.wait_for_workers(1, timeout=10 * _CONNECT_SECONDS)
            except TimeoutError:
                raise UnableError(f"the Dask scheduler at {address} has no workers") from None
        try:
            yield client
        except (
            distributed.KilledWorker,
            distributed.CancelledError,
            OSError,
            ImportError,
        ) as error:
            raise UnableError(f"the cluster at {address} failed: {error}") from None
