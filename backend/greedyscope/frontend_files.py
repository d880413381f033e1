"""Where the page's files are."""

from importlib.resources import files
from pathlib import Path

_PACKAGE = Path(__file__).parent
# The wheel holds the page inside the package; a checkout has it at the top.
FRONTEND = next(
    p / "frontend" for p in (_PACKAGE, _PACKAGE.parents[1]) if (p / "frontend").is_dir()
)
PLOTLY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
