"""The formats of blade files, each read as it is written."""
