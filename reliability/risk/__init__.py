"""The risk of an explosion in a unit."""
