"""What the user can say about a table that the file itself leaves open."""

from typing import Literal

from ..case.section import Section

DecimalName = Literal["point", "comma"]
DayOrder = Literal["day-first", "month-first"]


class TableOptions(Section):
    """How to read a CSV or xlsx table. Each key is needed only when the file is ambiguous."""

    decimal: DecimalName | None = None
    """The decimal mark: with "comma" 1,234 is a little over one, with "point" it is over a thousand."""
    date_order: DayOrder | None = None
    """With "day-first" 03/04/2020 is in April, with "month-first" in March."""
    sheet: str | None = None
    """The workbook's sheet, by name or by number from 1."""
    encoding: str | None = None
    """The encoding of a text file that is not UTF-8, UTF-16 or cp1251, such as "cp866"."""
