"""Builds the .xlam from the text sources, on the empty add-in that comes with xlwings."""

import re
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from importlib import import_module
from io import BytesIO
from pathlib import Path
from string import Template
from xml.sax.saxutils import escape

import xlwings
from pyopenvba import ExcelFile

from momentdist.errors import FileError
from momentdist.model.settings import METHODS
from momentdist.reading.package import MAIN, Package
from momentdist.workbook.templates import NAMES, SELF_TEST
from momentdist_addin.declaration import DECLARED, Declaration

SOURCES = Path(__file__).with_name("sources")
SETTINGS_SHEET = "momentdist.conf"
WHY = Declaration("MD_WHY", "Why the MD_ function in a cell gave #VALUE!.", {"cell": "The cell with the error."}, 1)
# The rest of xlwings' VBA takes settings and code from the active workbook and its folder, so it is left out.
_KEPT = ("XLPyLoadDLL", "XLPy", "KillPy", "ParentFolder")


def declarations() -> list[Declaration]:
    import_module("momentdist_addin.udfs")
    return [*DECLARED.values(), WHY]


def interpreter() -> str:
    """xlwings hands the path to Windows in the system's code page. One that will not fit goes by its short name."""
    if sys.platform == "win32" and sys.executable.encode("mbcs", "replace").decode("mbcs") != sys.executable:
        return str(import_module("win32api").GetShortPathName(sys.executable))
    return sys.executable


def built(more_settings: Mapping[str, str] | None = None) -> bytes:
    settings = {"INTERPRETER_WIN": interpreter(), "INTERPRETER_MAC": sys.executable, "XLWINGS": xlwings.__version__}
    with tempfile.TemporaryDirectory() as folder:
        with ExcelFile(Path(xlwings.__file__).with_name("quickstart_addin_ribbon.xlam")) as book:
            project = book.vba_project()
            book.set_module("xlwings", _bridge(book.get_module("xlwings").replace("\r", "")).replace("\n", "\r\n"))
            for name in ("Dictionary", "RibbonMyAddin"):
                project.delete_module(name)
            for name, code in modules().items():
                project.add_module(name, f'Attribute VB_Name = "{name}"\n{code}'.replace("\n", "\r\n"))
            book.remove_reference("MSForms")
            book.save(path := Path(folder) / "momentdist.xlam")
        return _finished(Package(path.read_bytes()), settings | dict(more_settings or {}))


def modules() -> dict[str, str]:
    found = {f"MD{path.stem}": path.read_text("ascii") for path in sorted(SOURCES.glob("*.bas"))}
    *functions, why = declarations()
    wrappers = [own.wrapper for own in functions]
    wrappers.append(
        f"Public Function {why.name}(cell As Variant) As Variant\n    {why.name} = CauseAt(cell)\nEnd Function\n"
    )
    helps = "".join(own.description for own in declarations())
    found["MDFunctions"] = "\n".join(["Option Explicit\n", *wrappers])
    found["MDHelp"] = f"Option Explicit\nOption Private Module\n\nPublic Sub DescribeFunctions()\n{helps}End Sub\n"
    return found


def _bridge(stock: str) -> str:
    """xlwings' declarations of its DLL, and the few procedures that load it."""
    head, found = stock.partition("Public Function RunPython")[0], []
    for name in _KEPT:
        procedure = re.search(rf"^(?:Private )?(Sub|Function) {name}\(.*?^End \1\n", stock, re.DOTALL | re.MULTILINE)
        if not procedure or head == stock:
            raise FileError(f"xlwings {xlwings.__version__} is not laid out as expected. Reinstall momentdist.")
        found.append(procedure[0])
    name, _, head = head.replace('"myaddin"', '"momentdist"').partition("\n")
    return "\n".join([name, "Option Private Module", head, *found])


def ribbon_xml() -> str:
    methods = (f'\n<item id="method_{name.replace("-", "_")}" label="{name}"/>' for name in METHODS)
    button = '\n<button id="new_{}" tag="{}" label="{}" onAction="MDRibbon.OnTemplate"/>'
    templates = (button.format(k, name, name.capitalize()) for k, name in enumerate((*NAMES, SELF_TEST)))
    return Template((SOURCES / "ribbon.xml").read_text("ascii")).substitute(
        methods="".join(methods), templates="".join(templates)
    )


def _finished(package: Package, settings: Mapping[str, str]) -> bytes:
    """Settings go on a sheet, since VBA's code page has no room for most letters of a path."""
    text = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'
    cells = (
        "".join(text.format(c, k, escape(own)) for c, own in zip("AB", pair, strict=True))
        for k, pair in enumerate(settings.items(), 1)
    )
    rows = "".join(f'<row r="{k}">{own}</row>' for k, own in enumerate(cells, 1))
    sheet = f'<worksheet xmlns="{MAIN[1:-1]}"><sheetPr codeName="Sheet2"/><sheetData>{rows}</sheetData></worksheet>'
    workbook = package.read("xl/workbook.xml").decode().replace("_myaddin.conf", SETTINGS_SHEET)
    changed = {
        "xl/worksheets/sheet1.xml": sheet,
        "xl/workbook.xml": re.sub(r"<mc:AlternateContent.*</mc:AlternateContent>|<definedNames ?/>", "", workbook),
        "customUI/customUI.xml": ribbon_xml(),
        # The relationship must be of the same year as the ribbon's namespace.
        "_rels/.rels": package.read("_rels/.rels").decode().replace("2007/relationships/ui", "2006/relationships/ui"),
        "docProps/core.xml": re.sub(
            r"(creator>|lastModifiedBy>)[^<]+", r"\1momentdist", package.read("docProps/core.xml").decode()
        ),
    }
    with zipfile.ZipFile(buffer := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for part in package.parts:
            archive.writestr(part, changed.get(part) or package.read(part))
    return buffer.getvalue()


def settings_of(path: Path) -> dict[str, str]:
    rows = Package(path.read_bytes()).xml("xl/worksheets/sheet1.xml").iter(f"{MAIN}row")
    pairs = (["".join(map(str, cell.itertext())) for cell in row] for row in rows)
    return {pair[0]: pair[1] for pair in pairs if len(pair) == 2}
