"""A fitted law read back from a result folder, for system files and risk rankings."""

from collections.abc import Collection, Mapping
from dataclasses import fields
from pathlib import Path

from ...core.errors import RomashkaError, located, suggest
from ...inputs.tables.headers import seconds_in
from ...post.files.folder import read_results
from ...reliability.life.laws import LAWS, Law


def load_fitted_law(place: Path, law: str | None = None, time_unit: str | None = None) -> Law:
    """A law from a saved `fit`, in seconds: the best one unless another is named.

    `time_unit` is needed only if the fitted table named none.
    """
    results = read_results(Path(place), "fit")
    with located(place):
        try:
            name = choose_law(law, results["best"], results["fits"], results["not_fitted"])
            kind = LAWS[name]
            fitted = kind(*(float(results["fits"][name][field.name]) for field in fields(kind)))
            return fitted.scaled(_seconds(results["time_unit"], time_unit))
        except RomashkaError:
            raise
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise RomashkaError("the saved fit is damaged. Run `romashka fit` again.") from error


def choose_law(asked: str | None, best: str, fitted: Collection[str], not_fitted: Mapping[str, str]) -> str:
    name = (asked or "best").strip().casefold()
    if name in not_fitted:
        raise RomashkaError(f"the {name} law has no estimate: {not_fitted[name]} {suggest('', fitted)}")
    if name != "best" and name not in fitted:
        raise RomashkaError(f"there is no fitted law '{asked}'. {suggest(name, fitted)}")
    return best if name == "best" else name


def _seconds(saved: str | None, given: str | None) -> float:
    unit = saved or given
    if unit is None:
        raise RomashkaError("the fitted table names no unit of time. Run `romashka fit` again with --time-unit h.")
    seconds = seconds_in(unit)
    if seconds is None:
        raise RomashkaError(f"the law is in '{unit}', which is not a time. Fit lives in hours.")
    if given and seconds_in(given) != seconds:
        raise RomashkaError(f"the law was fitted in '{saved}', not in '{given}'. Leave the unit out.")
    return seconds
