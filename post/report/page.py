"""The report as one HTML page that needs no other file."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...inputs.tables.account import TableAccount
from .blocks import Block, Bullets, Chapter, Chart, Model, Panel, Picture, Report, Table, Text, key_rows
from .charts import figure_bytes

if TYPE_CHECKING:
    from markupsafe import Markup

MAX_INPUT_ROWS = 400
HERE = Path(__file__).parent
# By the name under which each is imported. A module in a data address cannot import by a relative path.
MODULES = {"three-core": "three.core.min.js", "three": "three.module.min.js", "orbit-controls": "OrbitControls.js"}


def render_page(
    report: Report,
    summary: Sequence[Block],
    warnings: Sequence[str],
    inputs: Mapping[str, Any],
    footer: str,
    tables: Sequence[TableAccount] = (),
) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    report = report.with_picture()
    chapters = [chapter for chapter in report.chapters if chapter.blocks]
    if tables:
        chapters.append(Chapter("How the columns were read", [_columns_table(table) for table in tables]))
    if inputs:
        chapters.append(_inputs_chapter(inputs))
    if report.assumptions:
        chapters.append(Chapter("Assumptions", [Bullets(report.assumptions)]))
    model = next((block for chapter in chapters for block in chapter.blocks if isinstance(block, Model)), None)
    table = next((place for place, block in enumerate(summary) if isinstance(block, Table)), len(summary))
    environment = Environment(
        loader=FileSystemLoader(HERE), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"with_code": _with_code, "image": _image, "base64": _base64}
    environment.policies["json.dumps_kwargs"] = {"allow_nan": False}
    return environment.get_template("page.html").render(
        title=report.title,
        verdict=summary[:table],
        lead=[*summary[table : table + 1], *([report.picture] if report.picture else [])],
        remarks=summary[table + 1 :],
        warnings=warnings,
        chapters=chapters,
        footer=footer,
        kind=lambda block: type(block).__name__,
        scripts=model and _scripts(model),
    )


def _columns_table(table: TableAccount) -> Table:
    rows = [[header, role.replace("_", " ")] for role, headers in table.roles.items() for header in headers]
    rows += [[header, f"only the rows with {' or '.join(values)}"] for header, values in table.where.items()]
    rows += [[header, f"not used: {reason}"] for header, reason in table.not_used.items()]
    return Table(["Column", "Read as"], rows[:MAX_INPUT_ROWS], f"{table.source}, {table.rows:,} rows")


def _inputs_chapter(inputs: Mapping[str, Any]) -> Chapter:
    rows = key_rows(inputs)
    blocks: list[Block] = [Table(["Key", "Value"], rows[:MAX_INPUT_ROWS], "As used, with the defaults filled in")]
    if len(rows) > MAX_INPUT_ROWS:
        blocks.append(Text(f"The other {len(rows) - MAX_INPUT_ROWS} inputs are in results.json."))
    return Chapter("Inputs", blocks)


def _scripts(model: Model) -> dict[str, Any]:
    """Only scripts with the nonce may run. It hangs on the solved fields, so no text of the case can hold it."""
    sources = {name: (HERE / "three" / file).read_bytes() for name, file in MODULES.items()}
    sources["three"] = sources["three"].replace(f'"./{MODULES["three-core"]}"'.encode(), b'"three-core"')
    sources["section"] = (HERE / "section.js").read_bytes()
    return {
        "nonce": hashlib.sha256(model.arrays + repr(model.index).encode()).hexdigest()[:32],
        "imports": {name: f"data:text/javascript;base64,{_base64(source)}" for name, source in sources.items()},
        "licence": (HERE / "three" / "LICENSE").read_text(encoding="utf-8"),
    }


def _with_code(text: str) -> "Markup":
    """A command between backticks is set as code."""
    from markupsafe import Markup, escape

    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _image(block: Chart | Picture | Panel) -> str:
    # An SVG inside <img> runs no script, whatever text it holds.
    kind, content = ("svg+xml", figure_bytes(block.figure)) if isinstance(block, Chart) else ("png", block.png)
    return f"data:image/{kind};base64,{_base64(content)}"


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
