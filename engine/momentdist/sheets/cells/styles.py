"""The named styles, in XlsxWriter's terms. A cell's style is a few of these names."""

import math
from collections.abc import Iterable
from typing import Any

FONT = {"font_name": "Arial", "font_size": 9, "valign": "vcenter"}
INK, RULE, RED = "#1F3864", "#8C8C8C", "#C00000"
ROW_POINTS = 13.5
# With the setting `sign: anticlockwise`, cells in these styles hold the negative.
TURNING = ("moment", "turn")
# Their text may run on into the cells beside them.
RUNNING = ("banner", "title", "heading", "caption", "note", "verdict", "line")
DIGITS = {"whole": 0, "factor": 3, "fine": 5} | {f"places{n}": n for n in range(7)}

_STYLES: dict[str, dict[str, Any]] = {
    "banner": {"bold": True, "font_color": RED},
    "title": {"bold": True, "font_size": 11, "font_color": INK},
    "heading": {"bold": True, "font_size": 10, "font_color": INK},
    "caption": {"bold": True},
    "note": {"font_color": "#595959"},
    "line": {"align": "left"},
    "verdict": {"bold": True, "font_size": 10},
    "header": {"bold": True, "bg_color": "#DDE3EE", "align": "right"},
    "text": {"align": "left"},
    "word": {"align": "right"},
    "centred": {"align": "center_across"},
    "indented": {"indent": 1},
    "scientific": {"num_format": "0.000E+00"},
    "percent": {"num_format": "0.0%"},
    "marked": {"italic": True, "font_color": "#7030A0"},
    "total": {"bold": True, "top": 1, "bottom": 6},
    "strong": {"bold": True},
    "ruled": {"bottom": 1, "bottom_color": RULE},
    "edge": {"left": 1, "left_color": RULE},
    "wrong": {"bold": True, "font_color": RED, "bg_color": "#FFD9D9"},
    "inherited": {"bg_color": "#EDEDED"},
    "input": {"bg_color": "#FFF8DC", "border": 1, "border_color": "#D9D9D9"},
    "typed": {"num_format": "@"},  # so that Excel makes no date of a name such as 1-2
}


def digits(name: str, decimals: int) -> int | None:
    return {"moment": decimals, "force": decimals, "residual": decimals + 2, **DIGITS}.get(name)


def properties(style: str, decimals: int) -> dict[str, Any]:
    found = dict(FONT)
    for name in style.split():
        if (places := digits(name, decimals)) is not None:
            found["num_format"] = f"{0:.{places}f}"
        else:
            found |= _STYLES[name]
    return found


def figure_style(values: Iterable[Any]) -> str:
    """For stiffnesses or rotations, whose size hangs on the units: four figures of the largest, three of the least."""
    sizes = [abs(value) for value in values if isinstance(value, int | float) and math.isfinite(value)]
    most = max(sizes, default=0.0)
    if most < 1e-14:
        return "factor"
    least = min(size for size in sizes if size > 1e-9 * most)
    if not 1e-4 <= most < 1e8:
        return "scientific"
    places = 3 - math.floor(math.log10(most))
    return f"places{min(max(places, min(2 - math.floor(math.log10(least)), places + 3), 0), 6)}"
