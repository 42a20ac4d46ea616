from typing import TYPE_CHECKING

from ..cluster_options import Scheduler, Workers
from ..options import CaseFile, Json, NoReport, Out, Settings
from ..progress_bar import progress_bar
from ..running import overrides, result_folder, run_job

if TYPE_CHECKING:
    from ...post.result import Result


def command(
    case: CaseFile,
    settings: Settings = None,
    scheduler: Scheduler = None,
    workers: Workers = None,
    out: Out = None,
    as_json: Json = False,
    no_report: NoReport = False,
) -> None:
    """The best wheel within bounds and limits.

    It is written as best.toml and best.step. The same command goes on after a stop.

    Example: romashka optimise best-wheel.toml
    """
    from ...post.files.folder import check_folder
    from ...studies.optimise.result import CASE_FILE, STEP_FILE
    from ...studies.optimise.study import optimise

    folder = result_folder("optimise", case, out)

    def job() -> "Result":
        check_folder(folder, [CASE_FILE, STEP_FILE])
        with progress_bar():
            return optimise(case, overrides=overrides(settings), folder=folder, scheduler=scheduler, workers=workers)

    run_job("optimise", job, case, out, as_json, no_report)
