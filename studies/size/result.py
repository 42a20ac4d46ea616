"""The result of `size`."""

from ...post.result import Result
from .records import SizedWheel


class SizeResult(Result):
    """What `size` returns; see there for an example. A field's name ends in its unit, as in results.json.

    `sizing` is the base case; `variants` are those with another duty or shape.
    """

    command: str = "size"
    sizing: SizedWheel
    variants: tuple[SizedWheel, ...]
