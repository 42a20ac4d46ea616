"""Lists and clauses in messages."""

from collections.abc import Sequence


def first_few(items: Sequence[object], most: int = 5) -> str:
    """Such as "A, B, C and 12 more"."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def all_of(items: Sequence[str]) -> str:
    """Such as "A, B and C"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalised(words: str) -> str:
    """Unlike `str.capitalize`, it leaves "MPa" as it is."""
    return words[:1].upper() + words[1:]


def uncapitalised(sentence: str) -> str:
    """To stand after a colon. Only its first letter changes."""
    return sentence[:1].lower() + sentence[1:]
