"""Python's garbage collector, in a process that is ours alone."""

import gc


def collect_seldom() -> None:
    """Libraries create millions of objects that live to the end; sweeping them costs a tenth of a short run."""
    gc.set_threshold(100_000, 50, 100)
