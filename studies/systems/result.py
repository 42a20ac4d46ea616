"""What `blocks` and `tree` return."""

from ...post.result import Result
from .records import Answer, Variant


class SystemResult(Answer, Result):
    """What `blocks` and `tree` return; see there for an example. A field's name ends in its unit.

    The figures of the base case, and the same figures for each variant.
    """

    variants: tuple[Variant, ...]
