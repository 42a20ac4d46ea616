"""Draw the manual's pictures of twisted wheels from the shipped cases. It takes about a minute."""

from io import BytesIO
from pathlib import Path

from PIL import Image

import romashka
from romashka.post.pictures.twisted import section_drawing
from romashka.post.pictures.wheel import hot_spot_picture, stress_picture
from romashka.post.report.blocks import Chart
from romashka.post.report.charts import figure_bytes
from romashka.studies.stress.clearance_report import clearance_chapters

DOCS = Path(__file__).parent
CASES = DOCS.parent / "cases"


def save(name: str, png: bytes) -> None:
    """With a palette, which makes the file a third of the size."""
    Image.open(BytesIO(png)).convert("RGB").quantize(256).save(DOCS / name, optimize=True)


def open_wheel() -> None:
    result = romashka.run(CASES / "open-wheel.toml")
    assert result.wheels[0].twisted
    save("twisted-section.png", figure_bytes(section_drawing(result.wheels[0].twisted), "png", dpi=100))
    save("twisted-stress.png", stress_picture(result.solved_fields[0]))
    chart = next(block for block in clearance_chapters(result.results)[0].blocks if isinstance(block, Chart))
    save("tip-movement.png", figure_bytes(chart.figure, "png", dpi=100))


def back_face() -> None:
    case = CASES / "back-face.toml"
    start, best = (romashka.run(one).solved_fields[0] for one in (case, romashka.optimise(case).case()))
    save("back-face-start.png", hot_spot_picture(start))
    save("back-face-best.png", hot_spot_picture(best, start.peak_value))


if __name__ == "__main__":
    open_wheel()
    back_face()
