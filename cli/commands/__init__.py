"""One module per command, each holding a function named `command`."""
