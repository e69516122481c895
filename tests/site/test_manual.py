"""Tests every page of the site as a reader finds it."""

from pathlib import Path
from urllib.parse import unquote, urldefrag

from playwright.sync_api import expect

DOCS = Path(__file__).parents[2] / "docs"
PHONE = {"width": 360, "height": 740}
# mdBook lets its page scroll by itself, so that must fit as well as the window.
OVERFLOW = """() => Math.max(...[...document.querySelectorAll("html, body, .page-wrapper, .content")]
    .map((element) => element.scrollWidth - element.clientWidth))"""


def visit_each(page, site):
    """Yields each page's path once it is open. toc.html is only the sidebar, for readers without scripts."""
    for path in sorted(site.rglob("*.html")):
        if path.name != "toc.html":
            page.goto(path.as_uri())
            yield path


def test_every_page_of_the_docs_is_in_the_manual(site):
    written = {path.stem for path in DOCS.glob("*.md")} - {"SUMMARY"}
    assert "index" in written
    assert written <= {path.stem for path in site.glob("*.html")}


def test_every_link_anchor_and_picture_resolves(page, site):
    targets = {path.as_uri() for path in site.rglob("*")}
    links, pictures = set(), []
    for path in visit_each(page, site):
        ids = page.eval_on_selector_all("[id]", "(all) => all.map((element) => element.id)")
        targets.update(f"{path.as_uri()}#{name}" for name in ids)
        addresses = page.eval_on_selector_all("a[href]", "(all) => all.map((link) => link.href)")
        links.update((path.name, address.removesuffix("#")) for address in addresses if address.startswith("file:"))
        pictures += page.eval_on_selector_all("img", "(all) => all.map((image) => [image.src, image.naturalWidth])")
    targets = {unquote(target) for target in targets}
    assert any(urldefrag(address).fragment for _, address in links)
    assert sorted(link for link in links if unquote(link[1]) not in targets) == []
    assert any("/pictures/" in source for source, _ in pictures)
    assert [source for source, width in pictures if width == 0] == []


def test_no_page_scrolls_sideways_on_a_phone(page, site):
    page.set_viewport_size(PHONE)
    overflows = {path.name: page.evaluate(OVERFLOW) for path in visit_each(page, site)}
    assert "presets.html" in overflows
    assert {name: pixels for name, pixels in overflows.items() if pixels > 0} == {}


def test_the_manual_and_the_presets_lead_to_each_other(page, site):
    welcome = (site / "index.html").as_uri()
    page.set_viewport_size(PHONE)
    page.goto(welcome)
    page.locator("a.hear-presets").click()
    expect(page.get_by_role("heading", name="Hear every preset")).to_be_visible()
    page.get_by_role("link", name="Read the manual").click()
    expect(page).to_have_url(welcome)


def test_the_manual_can_be_searched_from_a_folder(page, site):
    page.goto((site / "index.html").as_uri())
    page.keyboard.press("/")
    page.get_by_role("searchbox").press_sequentially("ratchet")
    expect(page.locator("#mdbook-searchresults a").first).to_be_visible()
