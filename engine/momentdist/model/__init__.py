"""The structure and its loads, as the engineer described them."""

from momentdist.model.items import Factor, Group, Joint, Load, Member, Segment, Term
from momentdist.model.model import Loading, Model
from momentdist.model.origin import Row, Table
from momentdist.model.settings import Settings

__all__ = [
    "Factor",
    "Group",
    "Joint",
    "Load",
    "Loading",
    "Member",
    "Model",
    "Row",
    "Segment",
    "Settings",
    "Table",
    "Term",
]
