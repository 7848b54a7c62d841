"""The page in Chromium, in other languages and windows, and when things go wrong."""

import re

import pytest

from eids._syntax.problems import MESSAGES
from sites import Site, without_han_fonts

expect = pytest.importorskip("playwright.sync_api").expect
MARKUP = "<img src=x onerror=alert(1)></title><script>alert(2)</script>"
INJECTED = "main :is(img, script, b, i)"


@pytest.mark.parametrize(
    ("locale", "tag", "label"),
    [("de", "en", "Find a character"), ("zh-TW", "zh-Hans", "查字"), ("ja", "ja", "漢字を探す")],
)
def test_the_language_is_the_browsers(visit, locale, tag, label):
    page = visit(browser_options={"locale": locale})
    expect(page.locator("#to-find")).to_have_text(label)
    expect(page.locator("html")).to_have_attribute("lang", tag)


def test_a_chosen_language_is_remembered(visit, site):
    page = visit(q="日月")
    page.select_option("#language", "ja")
    expect(page.locator(".hit").first).to_contain_text("メイ")
    page.goto(site.address)
    expect(page.locator("#to-find")).to_have_text("漢字を探す")


def test_each_language_has_every_label(visit):
    labels = visit().evaluate("""() => Promise.all(["en", "zh", "ja"].map(
        async (code) => (await import(`./labels-${code}.js`)).default))""")

    def outline(value):
        if isinstance(value, dict):
            return {key: outline(each) for key, each in value.items()}
        return sorted(re.findall(r"\{\d\}", value)) if isinstance(value, str) else None

    english, chinese, japanese = map(outline, labels)
    assert chinese == japanese
    assert english == {**chinese, "problems": {}}
    assert chinese["problems"].keys() == MESSAGES.keys() - english["pictures"].keys()
    for code, blanks in chinese["problems"].items():
        assert all(int(blank[1]) < MESSAGES[code].count("{}") for blank in blanks), code


def test_the_daemons_messages_are_translated(visit):
    page = visit(lang="zh")
    for text, message in {
        "⿰氵": "⿰ 后面的部件不够",
        "⿰氵木目": "后面还有多余的内容",
        "，": "没有可查的内容",
        "qqq": "qqq 不是任何部件",
        "林-水": "林 里没有 水",
        "木😀": "😀 是表情符号",
        "木한": "한 所用的文字",
        "<X-9>": "字库里没有 X-9",
        "木" * 65: "最多 64 个",
        "木" * 4097: "最多 4,096 个字符",
    }.items():
        page.fill("#query", text)
        expect(page.locator("#problems")).to_contain_text(message)


def test_it_follows_the_dark_setting(visit):
    page = visit()
    for scheme, is_dark in (("dark", True), ("light", False)):
        page.emulate_media(color_scheme=scheme)
        red = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
        assert (int(red) < 128) == is_dark


@pytest.mark.parametrize("language", ["en", "zh", "ja"])
def test_nothing_sticks_out_of_a_narrow_window(visit, language):
    page = visit(size=(320, 640), lang=language, q="⿲氵木目", c="𰻞")
    overflow = """() => [document.documentElement, document.querySelector("nav"), detail].map(
        (each) => each.scrollWidth - each.clientWidth).filter((width) => width > 0)"""
    expect(page.locator("#detail h2")).to_be_in_viewport()
    assert page.evaluate(overflow) == []
    page.click("#detail .close")
    expect(page.locator("#picker")).to_be_hidden()
    page.click("#show-picker")
    expect(page.locator('[data-part="龜"]')).to_have_class("faded")
    assert page.evaluate(overflow) == []
    page.click("#to-text")
    page.click("#text-example")
    expect(page.locator(".note").first).to_be_visible()
    assert page.evaluate(overflow) == []


@pytest.mark.parametrize(("size", "scheme"), [((1360, 800), "light"), ((360, 700), "dark")])
def test_axe_finds_no_fault(visit, size, scheme):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    page = visit(size=size, browser_options={"color_scheme": scheme})

    def check(awaited):
        page.wait_for_selector(awaited)
        expect(page.locator('[aria-busy="true"]')).to_have_count(0)  # or it might fade meanwhile
        results = axe.run(page)
        assert not results.violations_count, results.generate_report()

    check("#welcome")
    page.fill("#query", "sun 月")
    page.click("#show-pad")
    page.click('.hit[data-key="明"]')
    check("#detail h2")
    page.click("#pad", position={"x": 20, "y": 20})
    check("#sketched-parts button")
    page.click("#to-text")
    page.click("#text-example")
    check(".note")


def test_the_policy_holds_in_the_browser(visit):
    page = visit()
    refusals = page.evaluate("""() => [
        () => (document.body.innerHTML = "<b>"),
        () => (document.createElement("script").textContent = "1"),
    ].map((attempt) => { try { attempt(); } catch (error) { return error.name; } })""")
    assert refusals == ["TypeError"] * 2
    page.faults.clear()


def test_typed_markup_stays_text(visit):
    page = visit(**dict.fromkeys(["q", "c", "strokes", "region", "source", "lang", "fit"], MARKUP))
    expect(page.locator("#query")).to_have_value(MARKUP)
    expect(page.locator("#detail h2")).to_have_text(MARKUP)
    page.fill("#query", "木<b>")
    expect(page.locator("#problems li").first).to_be_visible()
    expect(page.locator(INJECTED)).to_have_count(0)
    page.click("#to-text")
    page.fill("#text", f"{MARKUP}[木*市]{MARKUP}")
    expect(page.locator("#resolved")).to_have_text(f"{MARKUP}[木*市]{MARKUP}")
    expect(page.locator(INJECTED)).to_have_count(0)


def test_markup_in_a_dictionary_stays_text(visit, own_site):
    page = visit(own_site, q="魚")
    page.select_option("#source", label="<i>own.eids")
    expect(page.locator(".hit")).to_have_count(5)
    expect(page.locator("#hits")).to_contain_text("<img src=x onerror=alert(1)>")
    for hit in page.locator(".hit").all():
        hit.click()
        key = hit.get_attribute("data-key")
        expect(page.locator("#detail h2")).to_have_text("U+E000" if key == "\ue000" else key)
        expect(page.locator(INJECTED)).to_have_count(0)
    page.click('.hit[data-key="X-001"]')
    page.locator('#detail [aria-label="Find characters with <X-002>"]').first.click()
    expect(page.locator("#query")).to_have_value("<X-002>")
    expect(page.locator(".hit").first).to_have_attribute("data-key", "X-001")


def test_with_no_font_it_says_what_to_do(visit, box):
    without_han_fonts(box)
    page = visit(Site(box, "--no-open"), q="日月", browser_options={"locale": "ja"})
    expect(page.locator("#to-find")).to_have_text("Find a character")
    page.select_option("#language", "ja")
    expect(page.locator("#no-font")).to_contain_text("No installed font has Han characters")
    expect(page.locator("#no-font")).to_contain_text("apt install fonts-noto-cjk")
    expect(page.locator("#no-font")).to_be_in_viewport()
    expect(page.locator(".hit .glyph").first).to_have_text("660E")


def test_restarts_of_the_daemon_and_of_the_server(visit, cold):
    site = Site(cold, "--no-open")
    page = visit(site)
    cold.kill_daemon()
    page.fill("#query", "日月")
    expect(page.locator(".hit").first).to_have_attribute("data-key", "明")
    site.stop()
    page.fill("#query", "氵木")
    expect(page.locator("#problems")).to_contain_text("idsd web does not answer")
    Site(cold, "--no-open", f"--port={site.port}")
    page.click("text=Try again")
    expect(page.locator(".hit").first).to_have_attribute("data-key", "沐")
