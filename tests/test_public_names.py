"""The public surface is deliberate: the manual names all of it."""

import inspect
import re
from pathlib import Path

import oresmith

DOCS = Path(__file__).parents[1] / "docs"


def test_every_public_name_is_in_the_manual():
    index = (DOCS / "python.md").read_text(encoding="utf-8")
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    missing = [
        name
        for name in oresmith.__all__
        if not re.search(
            rf"`{name}\b", index if inspect.isfunction(getattr(oresmith, name)) else manual
        )
    ]
    assert not missing
