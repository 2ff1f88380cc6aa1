"""Each member's length, section and constants."""

from typing import NamedTuple

from momentdist.algebra import Number
from momentdist.members import constants as closed
from momentdist.members.flexure import Flexure
from momentdist.model import Member
from momentdist.sheets.cells import functions
from momentdist.sheets.cells.book import Sheet
from momentdist.sheets.cells.formula import value_of
from momentdist.sheets.cells.tables import Entry, Listing
from momentdist.sheets.live.inputs import Inputs
from momentdist.structure.frame import Frame

_SECTIONS = {"member": "text", "start": "word", "end": "word", "Δx": "factor", "Δy": "factor", "L": "factor"}
_SECTIONS |= {"E": "figure", "I": "figure", "release": "word"}
_RESULTS = ("k start", "k end", "COF start", "COF end")
_SPECIAL = {"member": "text", "C1": "fine", "C2": "fine", "C3": "fine", "hinge/L": "fine", "N": "force"}
_SPECIAL |= {"NL²/EI": "fine"} | dict.fromkeys(_RESULTS, "fine")


class MemberCells(NamedTuple):
    dx: Number
    dy: Number
    L: Number
    E: Number
    I: Number
    N: Number = 0
    constants: closed.Constants = closed.PRISMATIC

    @property
    def cos(self) -> Number:
        return self._direction(self.dx, self.dy)

    @property
    def sin(self) -> Number:
        return self._direction(self.dy, self.dx)

    def _direction(self, along: Number, across: Number) -> Number:
        return along / self.L if across or not along else 1 if value_of(along) > 0 else -1


def member_cells(sheet: Sheet, inputs: Inputs, frame: Frame) -> list[MemberCells]:
    sections = Listing(sheet, "Members", _SECTIONS)
    special = Listing(
        sheet,
        "Constants of haunched, hinged and axially loaded members",
        _SPECIAL,
        "K = k EI/L. C1, C2 and C3 are the integrals of (1 − x)², x(1 − x) and x² over I(x)/I, with x from 0 to 1."
        " N is tension positive.",
    )
    found = []
    for m, member in enumerate(frame.model.members):
        own = _section(sections.row(member.member, member.start, member.end), inputs, frame, m)
        if frame.axial[m] or not member.prismatic:
            own = _special(special.row(member.member), inputs, member, own, float(frame.axial[m]))
        found.append(own)
    return found


def _section(entry: Entry, inputs: Inputs, frame: Frame, m: int) -> MemberCells:
    member, geometry = frame.model.members[m], frame.geometry
    dx = entry.put("Δx", inputs.apart(member.start, member.end, 0) if geometry.cos[m] else 0)
    dy = entry.put("Δy", inputs.apart(member.start, member.end, 1) if geometry.sin[m] else 0)
    L = entry.put("L", functions.sqrt(dx**2 + dy**2) if dx and dy else abs(dx or dy))
    # The critical load and the beam-column coefficients hang on every stiffness; a haunch's, on its own I.
    live = not frame.axial.any()
    E = entry.put("E", inputs.number(member.row, "E", member.E, live, positive=True))
    I = entry.put("I", _inertia(inputs, member, live and not member.segments))
    entry.put("release", member.release)
    return MemberCells(dx, dy, L, E, I)


def _inertia(inputs: Inputs, member: Member, live: bool) -> Number:
    if member.b is None or member.h is None or "I" in member.row.typed:
        return inputs.number(member.row, "I", member.I, live, positive=True)
    b, h = (
        inputs.number(member.row, name, size, live, positive=True) for name, size in (("b", member.b), ("h", member.h))
    )
    return b * h**3 / 12


def _special(entry: Entry, inputs: Inputs, member: Member, own: MemberCells, axial: float) -> MemberCells:
    N, mark = 0, ""
    if axial:
        given = member.axial is not None
        N = entry.put("N", inputs.number(member.row, "axial", axial) if given else axial, "" if given else "marked")
    if member.prismatic:
        ratio = entry.put("NL²/EI", N * own.L**2 / (own.E * own.I))
        constants = closed.beam_column(ratio, ratio.value, functions)
    elif not axial and member.hinge is None:
        integrals = enumerate(Flexure(member, 0.0).integrals(), 1)
        constants = closed.haunched(*(entry.put(f"C{k}", value, "marked") for k, value in integrals))
    elif not axial and not member.segments and member.hinge:
        constants = closed.hinged(entry.put("hinge/L", inputs.number(member.row, "hinge", member.hinge) / own.L))
    else:
        constants, mark = closed.constants(member, axial), "marked"
    cells = (entry.put(name, constant, mark) for name, constant in zip(_RESULTS, constants, strict=True))
    return own._replace(N=N, constants=closed.Constants(*cells))
