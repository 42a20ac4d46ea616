import pytest

import romashka


@pytest.mark.slow
def test_reports_show_their_pictures_offline_without_errors(needs, tmp_path):
    chromium = needs("chromium")
    from playwright.sync_api import sync_playwright

    romashka.examples(tmp_path)
    results = {
        "run": romashka.run(tmp_path / "small-wheel.toml", overrides={"mesh.refine": False, "materials": ["13Cr4Ni"]}),
        "blocks": romashka.blocks(tmp_path / "shop.toml"),
    }
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=quiet)
        page = browser.new_context(offline=True).new_page()
        complaints, requests = [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        for name, result in results.items():
            page.goto((result.save(tmp_path / name) / "report.html").as_uri())
            widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
            assert len(widths) >= 2
            assert min(widths) > 100
        browser.close()
    assert complaints == []
    assert [url for url in requests if not url.startswith("data:") and not url.endswith("report.html")] == []
