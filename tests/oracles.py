"""The oracle of docs/own-oracle.md, as it stands after each of that page's edits."""

import re
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"

_PAGE = (DOCS / "own-oracle.md").read_text(encoding="utf-8")
(_FIRST,) = re.findall(r"```python\n(.*?)```", _PAGE, re.DOTALL)
WALK_THROUGH = [
    _FIRST,
    *(re.sub(r"limit = .*", edit, _FIRST) for edit in re.findall(r"`(limit = .*?)`", _PAGE)),
]
