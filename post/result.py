"""The base of every job's result: typed fields that are also its JSON."""

import json
import os
from collections.abc import Mapping, Sequence
from datetime import date
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from pydantic import BaseModel, ConfigDict, GetPydanticSchema

from ..core.progress import announce
from ..core.version import VERSION
from ..inputs.tables.account import TableAccount
from .files.folder import REPORT_FILE, RESULT_FORMAT, RESULTS_FILE, Writer, write_folder
from .report.blocks import Block, Cell, Report, Text

# Marks a field whose class pydantic must not look into, since its annotations name packages that are not imported.
OPAQUE = GetPydanticSchema(lambda _, handler: handler(Any))


class Record(BaseModel):
    """Frozen numbers whose names carry their unit. NaN and infinity are refused.

    Arrays that stay out of the JSON are declared with `Field(exclude=True, repr=False)`.
    """

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True, defer_build=True
    )


class Result(Record):
    """What a job returns. Its fields, `to_dict` and `save` are public.

    A result holds numbers and knows nothing of their layout. That is the work of the module `report` in the same
    folder, with its functions `summary`, `report` and, if the job writes further files, `files`. A job that
    takes `--by` also has `headline`, and may have `comparison`.
    """

    format: int = RESULT_FORMAT
    version: str = VERSION
    command: str
    inputs: dict[str, Any]
    warnings: tuple[str, ...] = ()
    tables_read: tuple[TableAccount, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        return self.model_dump(mode="json")

    def save(self, folder: str | os.PathLike[str], *, report: bool = True) -> Path:
        """Write the result folder, replacing an earlier result there and touching nothing else.

        Returns the folder. If another program holds a file of the earlier result, that is a new one beside `folder`.
        """
        text = json.dumps(self.to_dict(), indent=1, ensure_ascii=False, allow_nan=False)
        writers = {**self.files(), RESULTS_FILE: text_writer(text)}
        if report:
            announce("Writing the report")
            writers[REPORT_FILE] = text_writer(self._page())
        return write_folder(Path(folder), writers)

    def opening(self) -> Sequence[Block]:
        """How each table was read. The terminal and the report put it before the summary."""
        return [Text(table.in_words()) for table in self.tables_read]

    def summary(self) -> Sequence[Block]:
        """The verdict and the main table, for the terminal and the head of the report."""
        return self._presentation().summary(self)

    def report(self) -> Report:
        """The rest of the report."""
        return self._presentation().report(self)

    def files(self) -> Mapping[str, Writer]:
        """Further files of the result folder, each name with the function that writes it."""
        presentation = self._presentation()
        return presentation.files(self) if hasattr(presentation, "files") else {}

    def headline(self) -> Mapping[str, Cell]:
        """The few figures by which groups of rows are compared."""
        presentation = self._presentation()
        return presentation.headline(self) if hasattr(presentation, "headline") else {}

    def comparison(self, results: Mapping[str, "Result"]) -> Sequence[Block]:
        """The verdict on several results of this kind, one for each group of rows."""
        presentation = self._presentation()
        return presentation.comparison(results) if hasattr(presentation, "comparison") else []

    def _presentation(self) -> ModuleType:
        """The `report` module beside the job's result class, which may be the base of a user's own class."""
        own = next(kind for kind in type(self).__mro__ if Result in kind.__bases__)
        return import_module("..report", own.__module__)

    def _page(self) -> str:
        from .report.page import render_page

        footer = f"Made by romashka {self.version} ({self.command}) on {date.today()}. The numbers are in results.json."
        return render_page(
            self.report(), [*self.opening(), *self.summary()], self.warnings, self.inputs, footer, self.tables_read
        )


def text_writer(text: str) -> Writer:
    return lambda path: path.write_text(text, encoding="utf-8", errors="replace")
