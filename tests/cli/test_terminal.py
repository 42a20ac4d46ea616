import pytest

from romashka.cli import terminal
from romashka.post.report.blocks import Table


@pytest.mark.parametrize("width", [60, 70, 80, 90, 100, 120])
def test_a_narrow_terminal_never_breaks_a_number(capsys, monkeypatch, width):
    monkeypatch.setattr(terminal, "PIPE_WIDTH", width)
    row = ["base", "carbon-magnesium", "219.98 ± 0.71", "not converged", 3.57, "yield, 785 MPa", 0.03361, 1.464, 26446]
    headers = ["Variant", "Material", "Peak von Mises, MPa", "Peak is", "Safety factor", "Taken against"]
    terminal.print_blocks([Table([*headers, "Displacement, mm", "Mass, kg", "Allowed speed, rpm"], [row])])
    printed = capsys.readouterr().out
    assert [word for cell in row for word in str(cell).split() if word not in printed] == []
    assert max(map(len, printed.splitlines())) <= width
