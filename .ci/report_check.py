"""Writes reports with ./credence, and uses them in headless Chromium: report_check.py FOLDER"""

import os
import re
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright
from pypdf import PdfReader

FOLDER = Path(sys.argv[1]).resolve()
MARKUP = '</script><img src=x onerror="document.title=1"><b>&amp;'
ROWS = "#conclusions > tbody:not([hidden]) > tr:first-child > th"
COLUMNS = ["Conclusion", "Probability", "90% interval", "Density", "Belief", "Disbelief", "Uncertainty", "Opinion"]
ATTACK = ("examples/attack/attack.udrl", "examples/attack/facts.json")
A4_INSIDE_MARGINS = 703


def show(page: Page, name: str, *command: str, code: int = 0) -> None:
    report = FOLDER / f"{name}.html"
    done = subprocess.run(["./credence", *command, "--report", report], capture_output=True, check=False)
    assert done.returncode == code, done.stderr
    page.goto(report.as_uri())


def file(name: str, text: str) -> str:
    (FOLDER / name).write_text(text, encoding="utf-8")
    return str(FOLDER / name)


def expect_on_paper(page: Page, name: str, *texts: str) -> None:
    """An A4 PDF has these texts, and every word of the page's tables, lists and explanations."""
    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_INSIDE_MARGINS, "height": 900})
    cut = page.evaluate(
        """[...document.querySelectorAll("html, section, .scroll, ul")]
        .filter(e => e.scrollWidth > e.clientWidth + 1 || (e.tagName == "UL" && e.scrollHeight > e.clientHeight + 1))
        .map(e => e.tagName + " " + e.className)"""
    )
    assert not cut, f"{name} does not fit the paper: {cut}"
    words = " ".join(page.locator(":is(th, td, li, dd):visible").all_inner_texts()).split()
    page.pdf(path=FOLDER / f"{name}.pdf", format="A4")
    printed = "".join(sheet.extract_text() for sheet in PdfReader(FOLDER / f"{name}.pdf").pages)
    squeezed = re.sub(r"\s", "", unicodedata.normalize("NFKC", printed))
    lost = [text for text in {*texts, *words} if re.sub(r"\s", "", text) not in squeezed]
    assert not lost, f"{name}.pdf lacks {lost[:10]}"


def show_program(page: Page, name: str, text: str) -> None:
    show(page, name, "infer", file(f"{name}.pl", text))


def rows_sort_filter_and_unfold(page: Page) -> None:
    show_program(page, "small", "beta(2,8)::a(10). beta(90,10)::a(9). beta(2,2)::b. query(a(_)). query(b).")
    rows = page.locator(ROWS)
    expect(rows).to_have_text(["a(9)", "b", "a(10)"])
    for column, order in [
        ("Probability", ["a(10)", "b", "a(9)"]),
        ("Uncertainty", ["b", "a(10)", "a(9)"]),
        ("Conclusion", ["a(9)", "a(10)", "b"]),
    ]:
        page.get_by_role("button", name=column).click()
        expect(rows).to_have_text(order)
    for field, value, left in [
        ("Find", "A(1", ["a(10)"]),
        ("Probability at least", "0.4", ["a(9)", "b"]),
        ("Probability at most", "0.5", ["a(10)", "b"]),
        ("Uncertainty at least", "0.3", ["b"]),
        ("Uncertainty at most", "0.3", ["a(9)", "a(10)"]),
    ]:
        page.get_by_label(field).fill(value)
        expect(rows).to_have_text(left)
        expect(page.locator("#count")).to_have_text(f"{len(left)} of 3 rows")
        page.get_by_label(field).fill("")
    triangle = page.get_by_role("img", name="belief 0.250, disbelief 0.250, uncertainty 0.500")
    expect(triangle).to_be_hidden()
    page.get_by_role("button", name="b", exact=True).press("Enter")
    expect(triangle).to_be_visible()


def filter_keeps_the_row_that_shows_its_bound_and_survives_back(page: Page) -> None:
    show_program(page, "bound", "0.5488::a. 0.5::b. query(a). query(b).")
    page.get_by_label("Probability at least").fill("0.549")
    expect(page.locator(ROWS)).to_have_text(["a"])
    page.goto("about:blank")
    page.go_back()
    restored = page.get_by_label("Probability at least").input_value()
    expect(page.locator(ROWS)).to_have_text(["a"] if restored else ["a", "b"])


def right_to_left_values_keep_their_order(page: Page) -> None:
    payer, payee = "דוד", "שרה"
    show_program(page, "direction", f"0.5::pays('{payer} א', '{payee} ב', 500). query(pays(_, _, _)).")
    left = """(cell, word) => {
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), range = document.createRange();
        while (!texts.nextNode().data.includes(word));
        const start = texts.currentNode.data.indexOf(word);
        range.setStart(texts.currentNode, start);
        range.setEnd(texts.currentNode, start + word.length);
        return range.getBoundingClientRect().left;
    }"""
    places = [page.locator(ROWS).evaluate(left, word) for word in (payer, payee, "500")]
    assert places == sorted(places), places


def users_text_stays_text(page: Page) -> None:
    show_program(page, "markup", f"beta(2,3)::a('{MARKUP}'). b :- a(_). query(a(_)). query(b).")
    expect(page.locator(ROWS).first).to_contain_text(MARKUP)
    expect(page.locator("img, b")).to_have_count(0)
    expect(page).to_have_title(re.compile(r"^credence infer .*markup\.pl"))


def large_report_has_every_row(page: Page) -> None:
    show_program(page, "large", "P::a(N) :- between(1, 100000, N), P is N / 100001.\nquery(a(_)).")
    # Locators would search the whole page at each step.
    assert page.evaluate("count.textContent") == "100,000 of 100,000 rows, the first 5,000 on screen"
    found = page.evaluate(
        """() => {
        const field = document.getElementById("find");
        field.value = "a(7)";
        field.dispatchEvent(new Event("input"));
        return [...conclusions.tBodies].filter(row => row.checkVisibility()).map(row => row.rows[0].cells[0].textContent);
    }"""
    )
    assert found == ["a(7)"], found


def run_is_whole_on_paper_and_says_what_is_filtered(page: Page) -> None:
    rules = """declare Loan id : int  holder : String  income : Double end
        declare Decline loan : int end
        uncertain Default( loan : int, holder : String )
        uncertain rule "Any loan" observed 8 of 10 when Loan( $i : id, $h : holder ) then Default( $i, $h ) end
        rule "Decline" when Default( $i : loan ) then insert( new Decline( $i ) ); end"""
    holders = {i: f"{'Longname' * 9}{i}" for i in range(150)}
    loans = "id,holder\n" + "".join(f"{i},{holder}\n" for i, holder in holders.items())
    show(page, "loans", "run", file("loans.udrl", rules), file("Loan.csv", loans))
    facts = [f"Decline({i})" for i in holders]
    expect_on_paper(page, "loans", *COLUMNS, *facts, "income is not given", 'by "Any loan"', "Why so unsure?", "SHA-256")
    page.emulate_media(media="screen")
    page.get_by_label("Find").fill("(14")
    expect_on_paper(page, "filtered", "This table is filtered to 11 of 150 rows")


def explanation_is_whole_on_paper(page: Page) -> None:
    show(page, "explain", "explain", "examples/fraud/fraud.udrl", "examples/fraud/facts.json", "--atom", "Fraud(11)")
    expect_on_paper(page, "explain", *COLUMNS, "Why?", "What moved it?", "Why so unsure?", "Observed by")


def fraud_example_is_drawn(page: Page) -> None:
    show(page, "fraud", "run", "examples/fraud/fraud.udrl", "examples/fraud/facts.json")
    expect(page.locator("tbody.open .curve")).to_be_visible()
    expect(page.locator("tbody.open .why")).to_contain_text("Stolen card used abroad")
    page.screenshot(path=FOLDER / "fraud.png")
    page.emulate_media(color_scheme="dark")
    page.screenshot(path=FOLDER / "fraud-dark.png", full_page=True)
    page.set_viewport_size({"width": 375, "height": 800})
    page.locator("#conclusions").evaluate("table => { table.scrollIntoView(); table.parentNode.scrollLeft = 999; }")
    expect(page.locator(ROWS).first).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.screenshot(path=FOLDER / "fraud-phone.png")
    expect_on_paper(page, "fraud", *COLUMNS, "Stolen card used abroad", "observed")


def validation_draws_a_point_for_each_band(page: Page) -> None:
    program, cases = FOLDER / "validation.pl", FOLDER / "validation.csv"
    program.write_text("0.5::a. 0.8::y :- a. 0.3::y :- \\+a.", encoding="utf-8")
    cases.write_text("a,y\n" + "1,1\n" * 16 + "1,0\n" * 4 + "0,1\n" * 14 + "0,0\n" * 6, encoding="utf-8")
    show(page, "validation", "validate", str(program), str(cases), "--predict", "y")
    expect(page.get_by_role("img", name="Reliability diagram").locator("circle")).to_have_count(2)
    expect(page.locator(".flagged").last).to_contain_text("LABEL TOO LOW")
    page.screenshot(path=FOLDER / "validation.png", full_page=True)
    expect_on_paper(page, "validation", "Log loss", "90% interval", "Verdict", "LABEL TOO LOW")


def comparison_is_whole_on_paper(page: Page) -> None:
    rules = """declare Loan id : int end
        declare Decline loan : int end
        uncertain Default( loan : int )
        uncertain rule "Any loan" observed {} of 10 when Loan( $i : id ) then Default( $i ) end
        rule "Decline" when Default( $i : loan, probability > 0.5 ) then insert( new Decline( $i ) ); end"""
    versions = ["--old", file("old.udrl", rules.format(3)), "--new", file("new.udrl", rules.format(7))]
    cases = file("cases.csv", "id,Default\n" + "".join(f"{i},{i % 3 == 0}\n" for i in range(40)))
    show(page, "compare", "compare", *versions, "--cases", cases, "--predict", "Default", "--fail-if-worse", code=1)
    page.screenshot(path=FOLDER / "compare.png")
    facts = [f"{kind}({i})" for kind in ("Decline", "Default") for i in range(40)]
    expect_on_paper(page, "compare", *facts, "New 90% interval", "Base rate", "the log loss rises")


def total_is_whole_on_paper(page: Page) -> None:
    case = "../shared/cases/questions/attack-loss/"
    show(page, "total", "total", case + "rules.udrl", case + "facts.json")
    expect_on_paper(page, "total", "The chance of exceeding each amount", "SHA-256")


def influence_is_whole_on_paper(page: Page) -> None:
    case = "../shared/cases/questions/influence/"
    show(page, "influence", "influence", case + "rules.udrl", case + "facts.json", "--atom", 'Owned("ledger")')
    expect_on_paper(page, "influence", "What setting each fact would do", "SHA-256")


def total_draws_its_quantiles_on_its_curve(page: Page) -> None:
    show(page, "total", "total", *ATTACK)
    chart = page.get_by_role("img", name="The chance that Loss exceeds")
    across = [float(point.get_attribute("cx") or "") for point in chart.locator("circle").all()]
    assert len(across) == 3 and across == sorted(across), across
    page.locator("figure").screenshot(path=FOLDER / "exceedance.png")
    expect_on_paper(page, "total", "Expected shortfall", "chance of exceeding")


def tornado_has_its_widest_bars_on_top(page: Page) -> None:
    show(page, "influence", "influence", *ATTACK, "--total", "Loss")
    expect(page.get_by_role("img", name="Tornado").locator(".name").first).to_have_text('Owned("ledger")')
    page.locator("figure").screenshot(path=FOLDER / "tornado.png")
    expect_on_paper(page, "influence", "Birnbaum", "RRW")


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), chromium_sandbox=os.geteuid() != 0
        )
        for check in (
            rows_sort_filter_and_unfold,
            users_text_stays_text,
            filter_keeps_the_row_that_shows_its_bound_and_survives_back,
            right_to_left_values_keep_their_order,
            large_report_has_every_row,
            run_is_whole_on_paper_and_says_what_is_filtered,
            explanation_is_whole_on_paper,
            fraud_example_is_drawn,
            validation_draws_a_point_for_each_band,
            total_draws_its_quantiles_on_its_curve,
            tornado_has_its_widest_bars_on_top,
            comparison_is_whole_on_paper,
            total_is_whole_on_paper,
            influence_is_whole_on_paper,
        ):
            page = browser.new_page(offline=True, viewport={"width": 1200, "height": 900})
            # The largest page takes long on a busy machine.
            page.set_default_timeout(180_000)
            faults: list[str] = []
            requests: list[str] = []
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("console", lambda message: faults.append(message.text))
            page.on("request", lambda request: requests.append(request.url))
            check(page)
            assert not faults, faults
            assert set(requests) == {page.url}, requests
            page.close()
            print("ok:", check.__name__.replace("_", " "))


if __name__ == "__main__":
    main()
