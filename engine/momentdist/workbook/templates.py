"""The templates. After a change to a model or to the sheets: `python -m momentdist.workbook.templates`."""

from pathlib import Path

NAMES = ("beam", "frame", "tower", "building")
SELF_TEST = "self-test"
_PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package; a checkout, at its top.
FOLDER = (
    next(own for own in (_PACKAGE, _PACKAGE.parents[1]) if (own / "workbook_templates").is_dir()) / "workbook_templates"
)


def generated(name: str) -> bytes:
    from momentdist.reading import load
    from momentdist.workbook.fill import filled_model

    return filled_model(load(FOLDER / f"{name}.json"), ["Grid"] * (name != "beam")).data


if __name__ == "__main__":
    for template in NAMES:
        (FOLDER / f"{template}.xlsx").write_bytes(generated(template))
