import pytest
from hypothesis import given
from hypothesis import strategies as st

from momentdist.sheets.cells.formula import Formula, value_of

A, B, C = (Formula(value, name) for name, value in (("A", 2.0), ("B", -3.0), ("C", 5.0)))


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (-A * B**2 / 12, "-A*B^2/12"),
        (-(A**2) * B, "-(A^2*B)"),  # Excel would square the minus sign
        (-A * -B, "A*B"),
        (-A + B, "B-A"),
        (A - (B - C), "A-(B-C)"),
        (A / (B * C), "A/(B*C)"),
        (1 * A + 0 * B - 0, "A"),
        ((A + B) ** 2, "(A+B)^2"),
    ],
)
def test_formulas_read_as_an_engineer_would_write_them(formula, text):
    assert str(formula) == text


def combined(parts):
    operations = [lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: -a, lambda a, b: a**2]
    operations.append(lambda a, b: a / b if abs(value_of(b)) > 1e-3 else a)
    return st.builds(lambda operation, a, b: operation(a, b), st.sampled_from(operations), parts, parts)


@given(st.recursive(st.sampled_from([A, B, C, 0, 1, -1, 2.5]), combined, max_leaves=10))
def test_the_text_gives_the_value(formula):
    assert eval(str(formula).replace("^", "**"), {"A": 2.0, "B": -3.0, "C": 5.0}) == pytest.approx(
        value_of(formula), abs=1e-6
    )
