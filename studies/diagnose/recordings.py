"""A table of samples cut into its recordings, each measured or given the reason why it cannot be."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.arrays import Integers
from ...core.errors import RomashkaError
from ...inputs.tables.columns import Column
from ...inputs.tables.headers import UNIT_NAMES
from ...inputs.tables.reader import DataTable
from ...reliability.diagnosis.measurement import Measurement, Recording, measure
from ...reliability.diagnosis.model import MAX_RECORDINGS
from .channels import Channels, read_channels

LABEL_NAMES = ("label", "damage", "fault", "condition", "class", "kind", "метка", "повреждение", "дефект", "состояние")
RECORD_NAMES = ("record", "recording", "запись", "номер записи", "замер")
REPETITION_NAMES = ("repetition", "repeat", "повтор", "повторение", "серия")
Key = tuple[str, str, str, str]  # unit, record, label, repetition


@dataclass(frozen=True)
class Entry:
    """One recording of a table: it has either a measurement or a problem."""

    name: str
    label: str | None
    repetition: str | None
    measurement: Measurement | None
    sample_rate: float | None
    problem: str | None


def read_entries(table: DataTable, path: Path, sample_rate: float | None) -> tuple[list[Entry], list[str]]:
    """The recordings in the table's order, and warnings."""
    channels = read_channels(table)
    columns = [table.find(*names) for names in (UNIT_NAMES, RECORD_NAMES, LABEL_NAMES, REPETITION_NAMES)]
    rows = _rows_by_recording(table, columns)
    entries = []
    for name, (key, own) in zip(_names(list(rows), path.stem), rows.items(), strict=True):
        try:
            ordered, rate = _in_time_order(channels, np.array(own))
            found, problem = measure(_recording(channels, ordered)), None
        except RomashkaError as error:
            found, rate, problem = None, None, str(error)
        entries.append(Entry(name, key[2] or None, key[3] or None, found, rate or sample_rate, problem))
    warnings = [*table.warnings]
    unused = [f"'{one.header}'" for one in table.columns if not one.is_empty and one not in (*channels.used, *columns)]
    if unused:
        warnings.append(f"{table.source}: not used: {', '.join(unused)}.")
    for entry in entries:
        if entry.problem:
            warnings.append(f"{table.source}: '{entry.name}' is left out: {entry.problem}")
        elif entry.measurement and entry.measurement.reversed_phases:
            warnings.append(f"{table.source}: the phases of '{entry.name}' come as A, C, B; B and C may be swapped.")
    return entries, warnings


def _rows_by_recording(table: DataTable, columns: list[Column | None]) -> dict[Key, list[int]]:
    texts = [column.texts() if column else [""] * len(table) for column in columns]
    spellings: dict[str, str] = {}
    rows: dict[Key, list[int]] = defaultdict(list)
    key = ("", "", "", "")
    for row, (unit, record, label, repetition) in enumerate(zip(*texts, strict=True)):
        # A spreadsheet's merged cells name a recording in its first row alone.
        if unit or record or label or repetition:
            key = (unit, record, spellings.setdefault(label.casefold(), label), repetition)
        rows[key].append(row)
    if len(rows) > MAX_RECORDINGS:
        raise RomashkaError(
            f"{table.source}: {len(rows)} recordings, and the limit is {MAX_RECORDINGS}. "
            "All samples of one recording must share its name, label and repetition."
        )
    return rows


def _names(keys: list[Key], fallback: str) -> list[str]:
    """As few of the naming columns as tell the recordings apart."""
    names: list[str] = []
    for count in range(1, 5):
        names = [", ".join(filter(None, key[:count])) for key in keys]
        if all(names) and len(set(names)) == len(names):
            break
    return [name or fallback for name in names]


def _in_time_order(channels: Channels, rows: Integers) -> tuple[Integers, float | None]:
    if channels.clock is None or len(rows) < 2:
        return rows, None
    rows = rows[np.argsort(channels.clock[rows], kind="stable")]
    steps = np.diff(channels.clock[rows])
    if steps.min() <= 0:
        raise RomashkaError("its times repeat. Give them more digits, or name each recording in a 'record' column.")
    if np.abs(steps / steps.mean() - 1).max() > 0.5:
        raise RomashkaError("its samples are not evenly spaced in time. Cut it at the gap into two records.")
    return rows, float(1 / steps.mean()) if channels.is_timed else None


def _recording(channels: Channels, rows: Integers) -> Recording:
    has_voltages = channels.voltages is not None and not np.isnan(channels.voltages[rows]).all()
    readings = {sensor: values[rows] for sensor, values in channels.temperatures.items()}
    return Recording(
        channels.currents[rows],
        channels.voltages[rows] if channels.voltages is not None and has_voltages else None,
        {sensor: float(np.nanmean(values)) for sensor, values in readings.items() if not np.isnan(values).all()},
    )
