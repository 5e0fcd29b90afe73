"""`python -m oresmith`."""

from .commands.main import run

run()
