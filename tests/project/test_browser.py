"""Reports in a real browser with no network, at a desktop's width and a phone's."""

import re
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from ring_fields import STRENGTH, ring_fields

import romashka
from romashka.fem.tensors import von_mises
from romashka.post.pictures import model
from romashka.post.report.blocks import Report
from romashka.post.report.page import render_page

pytestmark = pytest.mark.slow

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 390, "height": 844}
MARKUP = "</script><script>document.title = 'taken'</script><!--"


@pytest.fixture(scope="module")
def visit(needs):
    """Opens a page, and on leaving it holds that it asked for nothing and raised no error."""
    chromium = needs("chromium")
    from playwright.sync_api import sync_playwright

    @contextmanager
    def opened(path, size=DESKTOP, **options):
        context = browser.new_context(offline=True, viewport=size, has_touch=size is PHONE, **options)
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: complaints.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        yield page
        context.close()
        assert complaints == []
        assert [url for url in requests if not url.startswith(("data:", path.as_uri()))] == []

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=[*QUIET, "--enable-unsafe-swiftshader"])
        yield opened
        browser.close()


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    romashka.examples(folder)
    results = {
        "run": romashka.run(folder / "thesis.toml", overrides={"mesh.refine": False, "solver.verify": False}),
        "blocks": romashka.blocks(folder / "shop.toml"),
    }
    return {name: result.save(folder / name) / "report.html" for name, result in results.items()}


def ring_page(folder):
    """The ring's stress is 500 MPa × 100 mm / r, and a quarter of that in the second case."""
    first = ring_fields()
    second = replace(first, title=MARKUP, material="light", stress=first.stress / 4, peak_value=first.peak_value / 4)
    solved = [replace(one, safety_factor=STRENGTH / von_mises(one.stress)) for one in (first, second)]
    (folder / "ring.html").write_text(render_page(Report("Ring", model.model_chapters(solved)), [], [], {}, ""))
    return folder / "ring.html"


def picture(page):
    page.wait_for_selector(".absent", state="hidden")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return np.asarray(Image.open(BytesIO(page.locator("canvas").screenshot())).convert("RGB")).astype(int)


def covered(image):
    return (np.ptp(image, axis=2) > 30).mean()


def reading(page, across=0.5, down=0.75, tap=False):
    """The value, the radius and z under a place of the view; None off the wheel."""
    picture(page)
    box = page.locator("canvas").bounding_box()
    (page.touchscreen.tap if tap else page.mouse.move)(
        box["x"] + across * box["width"], box["y"] + down * box["height"]
    )
    output = page.locator("output")
    return [float(number) for number in re.findall(r"-?\d[\d.]*", output.inner_text())] if output.is_visible() else None


@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.parametrize("name", ["run", "blocks"])
def test_a_report_fits_its_screen_and_shows_its_pictures(visit, reports, name, size):
    with visit(reports[name], size) as page:
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert len(widths) >= 2
        assert min(widths) > 100
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
        assert [page.locator(f"#lead > {part}").count() for part in (".table", "figure")] == [1, 1]
        if name == "run":
            box = page.locator("#lead img").first.bounding_box()
            assert box["y"] + box["height"] < size["height"]
            assert covered(picture(page)) > 0.1


def test_a_report_prints_within_the_page_and_without_the_3d_view(visit, reports):
    with visit(reports["run"], {"width": 688, "height": 1000}, java_script_enabled=False) as page:  # A4 less margins
        assert page.locator(".absent").is_visible()
        page.emulate_media(media="print")
        assert not page.locator("#model").is_visible()
        assert page.get_by_role("heading", name="Safety factor").is_visible()
        assert max(box["x"] + box["width"] for one in page.locator("table").all() if (box := one.bounding_box())) <= 688


def test_the_3d_view_turns_zooms_cuts_switches_and_reads_true_values(visit, tmp_path):
    with visit(ring_page(tmp_path)) as page:
        first = picture(page)
        value, radius, _ = reading(page)
        assert value == pytest.approx(500 * 100 / radius, rel=0.015)
        assert reading(page, 0.02, 0.02) is None
        page.select_option("[name=case]", label=MARKUP)
        page.select_option("[name=field]", "safety_factor")
        value, radius, _ = reading(page, down=0.74)
        assert value == pytest.approx(750 / (125 * 100 / radius), rel=0.015)
        assert (page.title(), page.locator(".ring b").inner_text()) == ("Ring", "Least safety factor 6")
        page.select_option("[name=cut]", "across")
        value, radius, height = reading(page, down=0.72)
        assert (value, height) == pytest.approx((750 / (125 * 100 / radius), 30), rel=0.015)
        page.locator("[name=shift]").fill("0.25")
        assert reading(page, down=0.73)[2] == pytest.approx(15, abs=0.3)
        page.click("[name=reset]")
        page.select_option("[name=cut]", "along")
        assert 0.35 < covered(picture(page)) / covered(first) < 0.7
        page.click("[name=reset]")
        reading(page, 0.5, 0.5)
        page.mouse.wheel(0, 600)
        assert covered(picture(page)) < 0.7 * covered(first)
        zoomed = covered(picture(page))
        page.mouse.down()
        page.mouse.move(640, 60, steps=3)
        page.mouse.up()
        assert abs(covered(picture(page)) / zoomed - 1) > 0.1
        page.click("[name=peak]")
        assert reading(page, 0.5, 0.5)[:2] == pytest.approx([6, 100], rel=0.03)
        ring, canvas = (page.locator(part).bounding_box() for part in (".stage .ring", "canvas"))
        assert ring["x"] + ring["width"] / 2 == pytest.approx(canvas["x"] + canvas["width"] / 2, abs=2)


def test_a_tap_reads_a_value_and_a_large_mesh_keeps_its_surface(visit, tmp_path, monkeypatch):
    monkeypatch.setattr(model, "MAX_BYTES", 18_000)
    with visit(ring_page(tmp_path), PHONE) as page:
        assert "left grey" in page.locator("figcaption").inner_text()
        value, radius, _ = reading(page, down=0.68, tap=True)
        assert value == pytest.approx(500 * 100 / radius, rel=0.015)
