"""One module for each section of the validation page."""
