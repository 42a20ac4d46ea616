"""Progress messages: shown by the command line, silent in scripts unless the `romashka` logger is enabled."""

import logging

LOGGER = logging.getLogger("romashka")


def announce(text: str) -> None:
    LOGGER.info("%s", text)
