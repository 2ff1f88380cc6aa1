"""Each method's tables, as its author laid them out. The engine has settled the steps; these replay them in cells."""

from momentdist.sheets.methods.cross import CrossCells
from momentdist.sheets.methods.direct import DirectCells
from momentdist.sheets.methods.guided import GuidedCells
from momentdist.sheets.methods.method import MethodCells
from momentdist.sheets.methods.relaxation import RelaxationCells
from momentdist.sheets.methods.storey_shear import StoreyShearCells
from momentdist.sheets.methods.translation import TranslationCells

LAYOUTS: dict[str, type[MethodCells]] = {
    "cross": CrossCells,
    "guided": GuidedCells,
    "translation": TranslationCells,
    "direct": DirectCells,
    "storey-shear": StoreyShearCells,
    "relaxation": RelaxationCells,
}
