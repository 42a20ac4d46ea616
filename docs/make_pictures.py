"""Make the manual's pictures from the shipped cases. It needs Chromium and Xvfb, and takes about ten minutes.

    python docs/make_pictures.py [JOB...]

Most are parts of the reports, as a browser shows them.
"""

import contextlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path

import key_drawings
from PIL import Image
from playwright.sync_api import Page, sync_playwright

import romashka
from romashka.mechanics.fields import VON_MISES
from romashka.post.pictures.galleries import Galleries
from romashka.post.pictures.wheel import hot_spot_picture
from romashka.post.report.blocks import Report
from romashka.post.report.charts import figure_bytes
from romashka.post.report.page import render_page
from romashka.post.result import Result
from romashka.studies.impeller.case import read_variants
from romashka.studies.impeller.wheel import prepare_wheel

PICTURES = Path(__file__).resolve().parent / "pictures"
WIDTH = 1160
FORGING = {"support.kind": "free", "materials": "30ХН2МФА forging"}
BROWSER_FLAGS = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
WINDOW = """
import sys
from romashka.post.files.stored_fields import open_folder
from romashka.post.viewer.stresses import StressWindow
window = StressWindow(open_folder(sys.argv[1]))
window._field.chosen, window._other.chosen, window._section.chosen = 1, 2, 1
window._compare()
window._menus.redraw()
window.stage.plotter.show(interactive_update=True, auto_close=False)
mouse = window.stage.plotter.iren.interactor
mouse.SetEventPosition(400, 420)
mouse.InvokeEvent("MouseMoveEvent")
window.stage.plotter.screenshot(sys.argv[2])
"""


def save(name: str, png: bytes) -> None:
    Image.open(BytesIO(png)).convert("RGB").save(PICTURES / f"{name}.png", optimize=True)


def visit(page: Page, result: Result) -> Path:
    folder = result.save(result.command)
    page.goto((folder / "report.html").resolve().as_uri())
    return folder


def first_screen(page: Page, name: str) -> None:
    lead = page.locator("#lead").bounding_box()
    assert lead
    clip = {"x": 0, "y": 0, "width": WIDTH, "height": lead["y"] + lead["height"] + 4}
    save(name, page.screenshot(full_page=True, clip=clip))


def illustration(page: Page, name: str, caption: str) -> None:
    """The first whose caption has these words; of a chart, without the caption."""
    figure = page.locator("figure", has_text=caption).first
    chart = figure.locator("> img")
    save(name, (chart if chart.count() else figure).screenshot())


def report_of(job: Callable[[], Result], name: str, page: Page, **captions: str) -> None:
    """Its first screen, unless `name` is empty, and the illustrations that are named."""
    visit(page, job())
    if name:
        first_screen(page, name)
    for own, caption in captions.items():
        illustration(page, own.replace("_", "-"), caption)


def thesis(page: Page) -> None:
    result = romashka.run("thesis.toml")
    folder = visit(page, result)
    save("impeller", hot_spot_picture(result.solved_fields[2]))
    first_screen(page, "run")
    illustration(page, "safety-factor", "Strength over stress")
    page.select_option("[name=case]", label="daisy, 30ХН2МФА")
    page.select_option("[name=cut]", "along")
    page.locator("canvas").hover(position={"x": 600, "y": 130})
    page.wait_for_timeout(1500)
    page.locator("canvas").hover(position={"x": 601, "y": 130})
    save("model", page.locator("#model").screenshot())
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1280x800x24 -noreset"]  # a server that resets may refuse VTK
    subprocess.run([*screen, sys.executable, "-c", WINDOW, folder, "window.png"], check=True)
    save("view", Path("window.png").read_bytes())


def keys(_: Page) -> None:
    daisy = prepare_wheel(read_variants("thesis.toml")[1]).impeller
    twisted = prepare_wheel(read_variants("open-wheel.toml", {"geometry.back_face_depth": "25 mm"})[0]).impeller
    drawings = {
        "keys-section": key_drawings.arc_section(daisy),
        "keys-plan": key_drawings.arc_plan(daisy),
        "keys-twisted": key_drawings.twisted_section(twisted),
    }
    for name, figure in drawings.items():
        save(name, figure_bytes(figure, "png", dpi=100))


def own_wheel(page: Page) -> None:
    romashka.export("thesis.toml", "wheel.step")
    case = {"materials": ["30ХН2МФА"], "geometry": {"file": "wheel.step"}, "load": {"speed": "6750 rpm"}}
    report_of(partial(romashka.run, case, overrides={"mesh.refine": False}), "", page, as_read="as it was read")


def back_face(page: Page) -> None:
    search = romashka.optimise("back-face.toml")
    report_of(lambda: search, "optimise", page)
    cases = {"As it stands": "back-face.toml", "The best": search.case()}
    solved = [romashka.run(case).solved_fields[0] for case in cases.values()]
    titled = [replace(fields, title=title) for fields, title in zip(solved, cases, strict=True)]
    gallery = Galleries().cut_open(VON_MISES, titled, "Cut along the axis, through the peak.")
    page.set_content(render_page(Report("", [], picture=gallery), [], [], {}, ""))
    save("back-face", page.locator("#lead figure").screenshot())


JOBS: dict[str, Callable[[Page], None]] = {
    "thesis": thesis,
    "keys": keys,
    "own-wheel": own_wheel,
    "back-face": back_face,
    "size": partial(report_of, partial(romashka.size, "thesis.toml"), "", size="Meridional section"),
    "open-wheel": partial(report_of, partial(romashka.run, "open-wheel.toml"), "open-wheel", tip_movement="blade tips"),
    "blade-files": partial(report_of, partial(romashka.size, "blade-files.toml"), "", blade_files="Meridional section"),
    "loads": partial(report_of, partial(romashka.run, "shrink-fit.toml"), "", shrink_fit="along the bore"),
    "materials": partial(
        report_of, partial(romashka.run, "material-ranking.toml"), "", material_ranking="The best by each"
    ),
    "composites": partial(
        report_of, partial(romashka.run, "composite-layups.toml"), "", composites="Strength over stress"
    ),
    "spin-test": partial(report_of, partial(romashka.spin_test, "thesis.toml", overrides=FORGING), "spin-test"),
    "spin-ranking": partial(
        report_of, partial(romashka.spin_test, "spin-test.toml"), "", spin_ranking="The best by each"
    ),
    "repair": partial(report_of, partial(romashka.repair, "repair.toml"), "repair", repair_drawing="The same sheet"),
    "erosion": partial(report_of, partial(romashka.sweep, "erosion.toml"), "erosion"),
    "modes": partial(report_of, partial(romashka.modes, "resonance.toml"), "modes"),
    "sweep": partial(report_of, partial(romashka.sweep, "material-sweep.toml"), "", sweep="Safety factor, by"),
    "blocks": partial(report_of, partial(romashka.blocks, "shop.toml"), "blocks"),
    "tree": partial(report_of, partial(romashka.tree, "unit-trip.toml"), "", tree="unit-trips"),
    "fit": partial(report_of, partial(romashka.fit, "data/seal-lives.csv"), "fit"),
    "residual-life": partial(
        report_of, partial(romashka.residual_life, "data/fleet-efficiency.csv", limit="24 %"), "residual-life"
    ),
    "overhaul": partial(report_of, partial(romashka.overhaul, "overhaul.toml"), "overhaul"),
    "diagnose": partial(report_of, partial(romashka.diagnose, "motor-diagnosis.toml"), "diagnose"),
    "risk": partial(report_of, partial(romashka.risk, "repair-queue.toml"), "risk"),
    "invest": partial(report_of, partial(romashka.invest, "turboexpander.toml"), "invest"),
    "emissions": partial(report_of, partial(romashka.emissions, "blowdown.toml"), "emissions"),
    "upgrade": partial(report_of, partial(romashka.upgrade, "upgrade.toml"), "upgrade"),
}


def main(names: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), sync_playwright() as playwright:
        romashka.examples(".")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=BROWSER_FLAGS)
        for name in names or JOBS:
            print(name, flush=True)
            with browser.new_context(offline=True, viewport={"width": WIDTH, "height": 900}) as context:
                JOBS[name](context.new_page())


if __name__ == "__main__":
    main(sys.argv[1:])
