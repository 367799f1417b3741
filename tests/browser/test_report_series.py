"""The outbreak report keeps to its series through links and reloads, served and published."""

import pytest
import sites
from pages import open_lesson
from playwright.sync_api import expect

from epiwidgets import load_dataset

CELLS = ["from epiwidgets.labs import your_data\nreport = your_data.Report()\nreport.desk"]
CELLS += ["report.wave", "report.disease", "report.sheet"]


@pytest.fixture(params=["served", "published"])
def visit(request, tmp_path):
    """Return a function that opens the report in a page, at its own address or at another."""
    if request.param == "served":
        address = request.getfixturevalue("server").page("09-your-data")
        yield lambda page, url=address: open_lesson(page, url, 4)
        return
    request.getfixturevalue("runtime_cache")
    sites.write_explainer(tmp_path / "own" / "report.ipynb", *CELLS)
    done = sites.publish("own", "--to", "www", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    with sites.served(tmp_path / "www") as files:
        yield lambda page, url=f"{files.url}/report.html": sites.open_ready(page, url)


def parts(page):
    """Return the desk, the two labs and the sheet."""
    labs = ("one-wave-five-questions", "r-and-what-it-rests-on")
    wave, disease = (page.locator(f".ew-lab[data-name={key}]") for key in labs)
    return page.locator(".ew-desk").first, wave, disease, page.locator(".ew-report")


def type_date(wave, label, text):
    wave.get_by_role("textbox", name=f"{label}, typed").fill(text)
    wave.get_by_role("textbox", name=f"{label}, typed").press("Enter")


def link_of(lab):
    lab.get_by_role("button", name="Link").click()
    return lab.locator("input[readonly]").input_value()


def expect_austrias_spring(page):
    desk, wave, _, sheet = parts(page)
    expect(desk).to_contain_text("Showing COVID-19 cases, Austria")
    expect(desk.locator("[name=bundled]")).to_have_value("austria")
    expect(wave.get_by_role("textbox", name="To, typed")).to_have_value("2 Apr 2020")
    counted = load_dataset("austria").between("2020-02-25", "2020-04-02").new.sum()
    for part in wave, sheet:
        expect(part).to_contain_text(f"{counted:,.0f} were counted")


def test_links_and_reloads_keep_to_their_series(new_page, visit):
    page, other = (new_page(service_workers="block") for _ in range(2))
    visit(page)
    desk, wave, disease, sheet = parts(page)
    expect(sheet).to_contain_text("Italy")
    sheet.get_by_role("textbox").fill("Italy’s ministry")
    desk.locator("[name=bundled]").select_option("austria")
    expect(wave).to_contain_text("Austria")
    expect(sheet.get_by_role("textbox")).to_have_value("")
    type_date(wave, "From", "25 Feb 2020")
    type_date(wave, "To", "2 Apr 2020")
    expect_austrias_spring(page)
    for lab in wave, disease:
        visit(other, link_of(lab))
        expect_austrias_spring(other)
    visit(page)
    expect_austrias_spring(page)

    desk.locator("textarea").fill("date,new cases\n2020-03-01,5\n2020-03-02,9\n2020-03-03,4")
    desk.get_by_role("button", name="Read what I pasted").click()
    expect(wave).to_contain_text("18 were counted")
    visit(other, link_of(wave))
    expect(parts(other)[1].locator(".ew-notice")).to_contain_text("somebody’s own data")
    expect(parts(other)[1].get_by_role("textbox", name="From, typed")).to_have_value("31 Jan 2020")
    visit(page)
    expect(wave.locator(".ew-notice")).to_contain_text("not kept")
    expect(desk).to_contain_text("Showing COVID-19 cases, Italy")
