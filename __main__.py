"""`python -m romashka`."""

from .cli.main import main

main()
