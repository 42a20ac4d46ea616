"""Dates as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from ...core.errors import RomashkaError
from .options import DayOrder

_MONTH_STEMS = "jan янв,feb фев,mar мар,apr апр,may май мая,jun июн,jul июл,aug авг,sep сен,oct окт,nov ноя,dec дек"
_MONTHS = {stem: number for number, stems in enumerate(_MONTH_STEMS.split(","), 1) for stem in stems.split()}
_MONTH = rf"(?P<month>(?:{'|'.join(_MONTHS)})[^\W\d]{{0,6}})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_CLOCK = (
    r"(?: ?г(?:ода)?\.?)?"
    r"(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?P<half>am|pm)? ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?)?"
)
_EITHER_ORDER = re.compile(rf"(?P<day>\d\d?)(?P<mark>[./-])(?P<month>\d\d?)(?P=mark){_YEAR}{_CLOCK}")
_SPELLINGS = (
    re.compile(rf"(?P<year>\d{{4}})([./-])(?P<month>\d\d?)\2{_DAY}{_CLOCK}"),
    _EITHER_ORDER,
    re.compile(rf"{_DAY}[ ./-]?{_MONTH}[ ,/-]{{0,2}}{_YEAR}{_CLOCK}"),
    re.compile(rf"{_MONTH} {_DAY},? {_YEAR}{_CLOCK}"),
    re.compile(rf"{_MONTH}[ -](?P<year>\d{{4}}){_CLOCK}"),
    re.compile(rf"(?P<year>(?:19|20)\d\d)-(?P<month>0\d|1[012]){_CLOCK}"),
)
_MAX_DATE_LENGTH = 48
_CENTURY_PIVOT = 69
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_SERIAL_RANGE = (18_264, 73_051)  # 1950 to 2100


def _match(text: str) -> re.Match[str] | None:
    if not 6 <= len(text) <= _MAX_DATE_LENGTH:
        return None
    plain = " ".join(text.lower().split())
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(plain):
            return match
    return None


def looks_like_date(text: str) -> bool:
    """Whether the text is spelt as a date, be it a possible one or not."""
    return _match(text) is not None


def has_time_zone(text: str) -> bool:
    """Whether the date carries an offset from UTC."""
    match = _match(text)
    return bool(match and match["zone"])


def shown_order(texts: Iterable[str]) -> DayOrder | None:
    """The order of day and month that the first telling date shows, such as 25/03/2020."""
    for text in texts:
        match = _match(text)
        if match and match.re is _EITHER_ORDER and (int(match["day"]) > 12) != (int(match["month"]) > 12):
            if int(match["day"]) > 12:
                return "day-first"
            if match["mark"] != ".":
                return "month-first"
    return None


def parse_date(text: str, order: DayOrder | None = None) -> datetime:
    """A date with its time of day, in UTC if it has an offset. Dotted dates are day-first unless `order` differs."""
    match = _match(text)
    if match is None:
        raise RomashkaError(f"'{text[:60]}' is not a date. Write it as 2020-04-23 or 23.04.2020.")
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 1900 if year >= _CENTURY_PIVOT else 2000
    try:
        day, month = _day_and_month(match, order)
        clock = _hour(match), int(match["minute"] or 0), int(match["second"] or 0)
        if clock == (24, 0, 0):
            return datetime(year, month, day) + timedelta(days=1) - _offset(match["zone"])
        return datetime(year, month, day, *clock) - _offset(match["zone"])
    except (ValueError, OverflowError, KeyError):
        reading = f" when read {order or 'day-first'} (see --date-order)" if match.re is _EITHER_ORDER else ""
        raise RomashkaError(f"there is no such date as '{text}'{reading}. Correct it.") from None


def date_from_number(number: float) -> datetime:
    """A date that lost its format: a spreadsheet's day number, or 20200423."""
    if _SERIAL_RANGE[0] <= number < _SERIAL_RANGE[1]:
        return _SERIAL_ORIGIN + timedelta(seconds=round(number * 86_400))
    digits = f"{number:.0f}"
    if len(digits) == 8 and digits.startswith(("19", "20")):
        return parse_date(f"{digits[:4]}-{digits[4:6]}-{digits[6:]}")
    raise RomashkaError(f"{number:.10g} is not a date. Write it as 2020-04-23 or 23.04.2020.")


def _day_and_month(match: re.Match[str], order: DayOrder | None) -> tuple[int, int]:
    day = int(match["day"]) if "day" in match.re.groupindex else 1
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS[match["month"][:3]]
    if match.re is not _EITHER_ORDER:
        return day, month
    if order is None and match["mark"] != "." and day != month and max(day, month) <= 12:
        raise RomashkaError(
            f"the date '{match.string}' is ambiguous: the day or the month may come first. "
            "Give --date-order day-first or --date-order month-first."
        )
    return (month, day) if order == "month-first" else (day, month)


def _hour(match: re.Match[str]) -> int:
    hour = int(match["hour"] or 0)
    if not match["half"]:
        return hour
    if hour > 12:
        raise ValueError(hour)
    return hour % 12 + (12 if match["half"] == "pm" else 0)


def _offset(zone: str | None) -> timedelta:
    if zone is None or zone[0] not in "+-":
        return timedelta()
    digits = zone[1:].replace(":", "")
    return int(f"{zone[0]}1") * timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
