"""The keys of a `diagnose` case."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...core.errors import RomashkaError
from ...inputs.case.quantities import Frequency, Positive, Share
from ...inputs.case.section import Section
from ...inputs.tables.options import TableOptions


class DiagnoseCase(Section):
    """Records to judge, and either labelled records to learn from or a saved model. Paths start from this file."""

    records: str | None = None
    """A CSV or xlsx table of the records to judge, a row per sample."""
    training: str | None = None
    """A table like it with a 'label' column, to train a model on."""
    model: str | None = None
    """The model.json of an earlier training, or its result folder."""
    sample_rate: Annotated[Frequency, Positive] | None = None
    """For tables without a time column. Only the supply frequency shown depends on it."""
    severity: dict[str, Annotated[Share, Field(ge=0, le=1)]] = {}  # noqa: RUF012 - pydantic copies it
    """Each label's weight in DΣ, from 0 (sound) to 1. By default 0 for a label such as "healthy", 1 for the rest."""
    table: TableOptions | None = None
    """How to read the tables."""

    @model_validator(mode="after")
    def _is_one_job(self) -> Self:
        if self.training is not None and self.model is not None:
            raise RomashkaError("give either training records or a saved model, not both.")
        if self.records is None and self.training is None:
            raise RomashkaError('name the table to judge, records = "x.csv", or one to learn from, training = "y.csv".')
        return self
