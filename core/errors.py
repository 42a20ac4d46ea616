"""The one error type, and the wording that its messages share."""

from collections.abc import Generator, Iterable
from contextlib import contextmanager
from difflib import get_close_matches

MAX_CHOICES_SHOWN = 40


class RomashkaError(ValueError):
    """A job that cannot be done. The message names the file, the key or row, and the cure.

    `bad_input` is false when the fault lies outside the user's files: a missing library, a full disk.

    Examples
    --------
    >>> import romashka
    >>> try:
    ...     romashka.Load(speed="6750")
    ... except romashka.RomashkaError as error:
    ...     print(error)
    speed: 6750 has no unit; write it in quotes with one, such as "6750 rpm".
    """

    def __init__(self, message: str, bad_input: bool = True) -> None:
        super().__init__(message, bad_input)
        self.message = message
        self.bad_input = bad_input

    def __str__(self) -> str:
        return self.message


@contextmanager
def located(place: object) -> Generator[None]:
    """Put a file, key or row in front of any refusal raised inside, so that lower layers need not know it."""
    try:
        yield
    except RomashkaError as error:
        if not error.bad_input or error.message.startswith(f"{place}:"):
            raise
        raise RomashkaError(f"{place}: {error.message}") from error


def suggest(word: str, choices: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, then the list."""
    known = list(choices)
    nearest = get_close_matches(word, known, n=1)
    guess = f"Did you mean '{nearest[0]}'? " if nearest else ""
    more = ", ..." if len(known) > MAX_CHOICES_SHOWN else ""
    return f"{guess}The choices are: {', '.join(known[:MAX_CHOICES_SHOWN]) or 'none'}{more}."
