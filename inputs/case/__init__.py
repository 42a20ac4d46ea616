"""TOML cases: reading them, their overrides and variants, and checking their keys."""
