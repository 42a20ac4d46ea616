"""The sizes that a system may have."""

MAX_PARTS = 20_000
MAX_GROUPS = 50_000
NODE_BUDGET = 60_000_000
"""The default for one decision diagram: about 3 GB at the peak."""
MAX_NODE_BUDGET = 1_000_000_000
