"""Which column of a table of cash flows holds what. Money is never left out on a guess."""

from dataclasses import replace

import numpy as np

from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import DATE_NAMES, fold, stems, vocabulary, words
from ...inputs.tables.reader import DataTable

TIME_NAMES = (
    "year",
    *DATE_NAMES,
    *words("years, год, годы, quarter, квартал, month, месяц, period, период, шаг, t, time"),
)
NET_NAMES = words(
    "net cash flow, чистый денежный поток, cash flow, cashflow, cash flows, денежный поток, net flow, flow, amount, "
    "net, cf, поток, сальдо, сумма, платёж"
)
PART_NAMES = {
    "investment": words(
        "investment, investments, capex, capital cost, capital costs, capital expenditure, инвестиции, "
        "капитальные вложения, капвложения, капитальные затраты"
    ),
    "income": words(
        "income, inflow, inflows, cash in, cash inflow, revenue, revenues, receipts, saving, savings, benefit, "
        "benefits, доход, доходы, приток, выручка, экономия, поступления"
    ),
    "cost": words(
        "cost, costs, outflow, outflows, cash out, cash outflow, expense, expenses, opex, operating cost, "
        "operating costs, running cost, running costs, расход, расходы, затраты, отток, эксплуатационные затраты, "
        "эксплуатационные расходы, текущие затраты"
    ),
}
_PART_OF = {fold(name): part for part, names in PART_NAMES.items() for name in names}
_DERIVED = stems("cumul, running total, discount, present value, npv, нарастающ, накоплен, дисконт, приведенн, чдд")
_NOT_MONEY = vocabulary("no, nr, n, #, №, № п/п, row, index, id") | set(map(fold, TIME_NAMES))
_TOTALS = vocabulary("total, итого, всего")
_WITHIN_YEAR = words("month, месяц, quarter, квартал")


def spelt_out(table: DataTable) -> DataTable:
    """The table with a row for each time, and a column for each kind of amount."""
    return _by_kind(_numbered(_upright(table)))


def time_column(table: DataTable) -> Column:
    dated = [column for column in table.columns if column.holds_dates]
    if len(dated) == 1:
        return dated[0]
    if not table.has_header and len(table.columns) == 2:
        return table.columns[0]
    clock, finer = table.require("the year or the date", TIME_NAMES), table.find(*_WITHIN_YEAR)
    if finer and finer is not clock and not finer.is_empty:
        raise RomashkaError(
            f"{table.source}: both '{clock.header}' and '{finer.header}' give the time. Keep one, counted from the "
            "project's start, or give dates."
        )
    return clock


def amount_columns(table: DataTable, clock: Column) -> dict[str, Column]:
    """Either "net", or "income" with any of "cost" and "investment"."""
    parts = {part: column for part, names in PART_NAMES.items() if (column := table.find(*names))}
    amounts = [column for column in table.columns if column is not clock and _is_amount(column)]
    net = table.find(*NET_NAMES)
    net = None if net and _DERIVED.search(fold(net.header)) else net
    if net is None and "income" in parts:
        for column in (column for column in amounts if column not in parts.values()):
            raise RomashkaError(
                f"{table.source}: it is not clear how '{column.header}' counts. Add it into 'income', 'cost' or "
                "'investment', or delete it, or give the sum of all in a column 'cash flow'."
            )
        return parts
    if net is None and len(amounts) == 1 and not parts:
        return {"net": amounts[0]}
    if net is None:
        headers = ", ".join(f"'{column.header[:60]}'" for column in table.columns[:30])
        raise RomashkaError(
            f"{table.source}: no column holds the cash flow (or income, cost and investment); the columns are "
            f"{headers}. Name one 'cash flow': each period's own, neither cumulative nor discounted."
        )
    if "investment" in parts and "income" not in parts:
        _check_invested(net, parts["investment"])
    return {"net": net}


def _is_amount(column: Column) -> bool:
    return column.holds_numbers and column.name not in _NOT_MONEY and not _DERIVED.search(fold(column.header))


def _check_invested(net: Column, investment: Column) -> None:
    if np.nan_to_num(investment.numbers(allow_empty=True)).any() and not (net.numbers(allow_empty=True) < 0).any():
        raise RomashkaError(
            f"{net.context.source}: '{net.header}' is never negative, so it may leave out '{investment.header}'. If it "
            f"does, name it 'income'; if it does not, delete '{investment.header}'."
        )


def _upright(table: DataTable) -> DataTable:
    """A table whose times run across the page is turned; a message then counts its columns as rows."""
    lines = [[column.header, *column.cells] if table.has_header else column.cells for column in table.columns]
    labels, *rest = [line for line in lines if fold(line[0]) not in _TOTALS] or lines
    if len(rest) < 2 or fold(labels[0]) not in map(fold, TIME_NAMES):
        return table
    context = replace(table.columns[0].context, row_numbers=range(2, len(rest) + 2))
    context = replace(context, source=f"{table.source} (turned, so that its columns are rows)")
    columns = tuple(Column(label, [line[row] for line in rest], "", context) for row, label in enumerate(labels))
    if not all(cell[:1].isdigit() for cell in columns[0].cells):
        return table
    return replace(table, columns=columns, has_header=True)


def _numbered(table: DataTable) -> DataTable:
    first, *others = table.columns
    if others or not _is_amount(first):
        return table
    years = Column("year", [str(year) for year in range(len(table))], "", first.context)
    doubt = f"{table.source}: no column gives the time, so the rows are read as years 0, 1, 2 and so on."
    return replace(table, columns=(years, *table.columns), has_header=True, warnings=(*table.warnings, doubt))


def _by_kind(table: DataTable) -> DataTable:
    """Amounts that are all positive, beside a column that says which of them are spent."""
    net = table.find(*NET_NAMES)
    if net is None:
        return table
    for column in table.columns:
        kinds = [_PART_OF.get(fold(cell)) for cell in column.cells]
        if not {"cost", "investment"} & set(kinds) or (net.numbers() < 0).any():
            continue
        if None in kinds:
            raise RomashkaError(
                f"{column.place(kinds.index(None))}: no amount is negative, so this column must tell what is spent. "
                "Write 'income', 'cost' or 'investment' in each row, or give spending a minus sign."
            )
        cells = {
            part: [cell if kind == part else "0" for cell, kind in zip(net.cells, kinds, strict=True)]
            for part in PART_NAMES
        }
        parts = (Column(part, own, net.unit or "", net.context) for part, own in cells.items())
        return replace(table, columns=(*(one for one in table.columns if one is not net), *parts))
    return table
