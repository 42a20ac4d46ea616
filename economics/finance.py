"""Money and rates as keys of a case file, and the terms on which any project is judged."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from ..core.errors import RomashkaError
from ..inputs.case.quantities import Duration, Share
from ..inputs.case.section import Section
from ..inputs.numbers import parse_number
from ..inputs.unit_names import HOUR
from ..inputs.units import split_quantity
from .ledger import Budget, Ledger, keep_ledger

MAX_AMOUNT = 1e30
MAX_YEARS = 200
MAX_YEAR_LENGTH = 8784 * HOUR


def _as_number(value: Any) -> Any:
    return parse_number(value) if isinstance(value, str) else value


def _refuse_bare_per_cent(value: Any) -> Any:
    if isinstance(value, str | int | float):
        number, unit = split_quantity(str(value))
        if not unit and abs(number) >= 1:
            raise RomashkaError(
                f'{number:g} may mean {number:g} % or {100 * number:g} %. Write which, such as "{number:g}%".'
            )
    return value


def _within_a_year(value: float) -> float:
    if value > MAX_YEAR_LENGTH:
        raise RomashkaError(f"{value / HOUR:g} h is more than a year holds; give the running time of one year.")
    return value


Money = Annotated[float, Field(ge=0, le=MAX_AMOUNT), BeforeValidator(_as_number)]
Percentage = Annotated[Share, BeforeValidator(_refuse_bare_per_cent)]
YearlyRate = Annotated[Percentage, Field(gt=-1, le=10)]
Portion = Annotated[Share, Field(gt=0, le=1)]
Years = Annotated[int, Field(ge=1, le=MAX_YEARS)]
YearlyTime = Annotated[Duration, Field(ge=1), AfterValidator(_within_a_year)]
Currency = Annotated[str, Field(max_length=40)]


class Finance(Section):
    """The terms on which money of different years is compared."""

    currency: Currency = ""
    """A label for the amounts, such as "RUB" or "thousand USD". Nothing is converted."""
    rate: YearlyRate
    """The yearly discount rate. With inflation it is the nominal rate."""
    inflation: YearlyRate = 0.0
    """The yearly growth of all prices; amounts are then given in today's prices."""
    tax_rate: Annotated[Percentage, Field(ge=0, le=1)] = 0.0
    """The tax on profit."""
    depreciation_years: Annotated[float, Field(ge=0.01, le=MAX_YEARS)] | None = None
    """The years over which the investment is written off in a straight line, which lowers the tax."""

    def ledger(self, budget: Budget) -> Ledger:
        return keep_ledger(budget, self.inflation, self.tax_rate, self.depreciation_years)

    def conventions_in_words(self) -> list[str]:
        """What these terms mean, in sentences to print beside the result."""
        prices = f"Amounts are in today's prices and grow by {self.inflation * 100:g} % a year; the rate is nominal."
        write_off = "The investment is not written off."
        if self.depreciation_years is not None:
            write_off = f"The investment is written off evenly over {self.depreciation_years:g} years."
        tax = (
            f"Profit is taxed at {self.tax_rate * 100:g} % at once; a loss lowers the tax on other profit. {write_off}"
        )
        return [
            prices if self.inflation else "No inflation is applied.",
            tax if self.tax_rate else "No tax is applied, so depreciation saves none.",
        ]


def money(amount: float, currency: str = "", beside: float = 0.0) -> str:
    """An amount with spaces between thousands. It has no decimals if it is large, or stands `beside` a large one."""
    decimals = 0 if max(abs(amount), abs(beside)) >= 1e4 else 2
    return f"{round(amount, decimals) + 0.0:,.{decimals}f}".replace(",", " ") + (f" {currency}" if currency else "")
