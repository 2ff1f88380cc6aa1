"""Where Excel looks for things."""

import os
import sys
from pathlib import Path

from momentdist.errors import FileError


def is_mac() -> bool:
    return sys.platform == "darwin"


def _office() -> Path:
    return Path.home() / "Library/Group Containers/UBF8T346G9.Office"


def addin_path() -> Path:
    """In the start-up folder, which Excel trusts as it comes."""
    if is_mac():
        return _office() / "User Content.localized/Startup.localized/Excel/momentdist.xlam"
    if "APPDATA" not in os.environ:
        raise FileError(
            "Excel runs on Windows and macOS, so there is nowhere to install. 'momentdist fill' works here."
        )
    return Path(os.environ["APPDATA"]) / "Microsoft/Excel/XLSTART/momentdist.xlam"


def script_path() -> Path:
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel/momentdist.applescript"


def scratch_folder() -> Path | None:
    """Excel for Mac opens a file in Office's own folder without asking for access."""
    return _office() if is_mac() and _office().is_dir() else None
