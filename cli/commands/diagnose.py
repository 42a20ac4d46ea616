from pathlib import Path
from typing import Annotated

import typer

from ...inputs.tables.options import TableOptions
from ..options import Json, NoReport, Out, Settings
from ..running import overrides, run_job
from ..table_options import reads_tables


@reads_tables
def command(
    source: Annotated[Path, typer.Argument(metavar="FILE", help="Records (CSV, xlsx), or a case (TOML).")],
    training: Annotated[Path | None, typer.Option(help="Labelled records to train the net on.")] = None,
    model: Annotated[Path | None, typer.Option(help="The model.json of an earlier training.")] = None,
    settings: Settings = None,
    out: Out = None,
    as_json: Json = False,
    no_report: NoReport = False,
    table_options: TableOptions | None = None,
) -> None:
    """Harmonics, kind of damage and damage index from three-phase records.

    A table with a label column is trained on, unless --training or --model is given.

    Example: romashka diagnose data/motor-records.csv --training data/motor-training.csv
    """
    from ...studies.diagnose.study import diagnose

    run_job(
        "diagnose",
        lambda: diagnose(
            source, training=training, model=model, overrides=overrides(settings), table_options=table_options
        ),
        source,
        out,
        as_json,
        no_report,
    )
