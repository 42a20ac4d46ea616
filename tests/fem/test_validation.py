"""Every row of the validation page."""

import pytest
from validation.rows import group_names, load_group

CASES = [pytest.param(case, id=f"{name}-{case.__name__}") for name in group_names() for case in load_group(name).cases]


@pytest.mark.parametrize("case", CASES)
def test_rows_meet_their_references(case):
    rows = case()
    assert rows
    assert [row for row in rows if not row.passes] == []
