"""`python -m romashka`."""

from .cli.main import start

start()
