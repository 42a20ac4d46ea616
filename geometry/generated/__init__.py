"""The closed wheel that is built from its dimensions."""
