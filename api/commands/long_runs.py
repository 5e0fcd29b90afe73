"""The options --checkpoint and --scheduler."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..cluster import connected
from ..core.control import settings
from ..core.errors import InputError


@contextmanager
def long_run(options: Namespace) -> Iterator[None]:
    """Put both options in force. A folder that cannot be used fails before the work starts."""
    if options.checkpoint:
        try:
            os.makedirs(options.checkpoint, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot use the checkpoint {options.checkpoint}: {error.strerror}"
            ) from None
    with ExitStack() as stack:
        client = stack.enter_context(connected(options.scheduler)) if options.scheduler else None
        stack.enter_context(settings(executor=client, checkpoint=options.checkpoint or None))
        yield
