"""Uploads, downloads and links, for real."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pages import open_lesson, run_all, settled
from playwright.sync_api import expect
from servers import epiwidgets


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    dates = np.datetime64("2022-01-01") + np.arange(400)
    rows = [
        f"{date},Place {n},{n + i % 7},{'x' * 130}\n"
        for n in range(200)
        for i, date in enumerate(dates)
    ]
    (folder / "twelve.csv").write_text("date,place,new cases,remark\n" + "".join(rows))
    (folder / "thirty.csv").write_bytes(b"1,2\n" * (30 * 2**18))
    assert 12e6 < (folder / "twelve.csv").stat().st_size < 13e6
    return folder


def parts(page):
    """Return the desk, the lab of the wave, and the sheet."""
    wave = page.locator(".ew-lab", has_text="One wave, five questions")
    return page.locator(".ew-desk").first, wave, page.locator(".ew-report")


def upload_large_files(page, files):
    desk, wave, sheet = parts(page)
    expect(desk).to_contain_text("Showing COVID-19 cases, Italy")
    desk.locator("[type=file]").set_input_files(files / "twelve.csv")
    expect(desk.locator("[data-slot=progress]")).not_to_be_empty()
    expect(desk.locator(".ew-error")).to_contain_text("not read yet")
    desk.locator("select", has_text="Place 17").select_option(label="Place 17")
    expect(desk).to_contain_text("Showing twelve.csv")
    expect(wave).to_contain_text("7,997 were counted")
    desk.locator("[type=file]").set_input_files(files / "thirty.csv")
    expect(desk.locator(".ew-error")).to_contain_text("“thirty.csv” has 30.0 MB")
    expect(desk).to_contain_text("Still showing twelve.csv")
    wave.get_by_role("textbox", name="To, typed").fill("2022-01-02")
    wave.get_by_role("textbox", name="To, typed").press("Enter")
    expect(wave).to_contain_text("35 were counted")
    expect(sheet).to_contain_text("too few days")
    wave.get_by_role("slider", name="To").press("End")
    expect(sheet).to_contain_text("no clear rise or fall")


def test_large_uploads_under_voila(page, server, files):
    open_lesson(page, server.page("09-your-data"))
    upload_large_files(page, files)


def test_large_uploads_and_a_link_under_jupyterlab(page, files, tmp_path):
    with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "secret"}) as server:
        run_all(page, f"{server.url}/lab/tree/09-your-data.ipynb?token=secret")
        upload_large_files(page, files)
        lab = page.locator(".ew-lab", has_text="R, and what it rests on")
        lab.get_by_role("button", name="Link").click()
        link = lab.locator("input[readonly]").input_value()
        assert link == server.page("09-your-data") + "?v=1&lab=r-and-what-it-rests-on&series=own"
        open_lesson(page.context.new_page(), link)
        linked = page.context.pages[1].locator(".ew-lab", has_text="R, and what it rests on")
        expect(linked.locator(".ew-notice")).to_contain_text("somebody’s own data")


def saved(page, lab, kind):
    with page.expect_download() as download:
        lab.get_by_role("button", name=kind).click()
    assert download.value.suggested_filename.endswith(f".{kind.lower()}")
    return Path(download.value.path()).read_bytes()


def test_pasted_text_stays_text_on_the_page_and_in_files(page, server):
    open_lesson(page, server.page("09-your-data"))
    rows = [
        f"2025-01-{day:02}\t=1+1\t{count}" for day, count in enumerate([4, 9, 7, 15, 22, 20], 1)
    ]
    page.locator("textarea").fill("\n".join(["date\tplace\t<b>$x$</b>", *rows]))
    page.get_by_role("button", name="Read what I pasted").click()
    _, lab, sheet = parts(page)
    expect(lab.locator(".ew-credit")).to_contain_text("=1+1")
    assert saved(page, lab, "PNG").startswith(b"\x89PNG")
    assert b"=1+1" in saved(page, lab, "SVG")
    table = list(csv.reader(saved(page, lab, "CSV").decode("utf-8-sig").splitlines()))
    assert table[6][:2] == ["2025-01-06", "20"]
    sheet.get_by_role("textbox").fill("<i>Class 9</i>")
    with page.expect_download() as download:
        sheet.get_by_role("button", name="Download the report").click()
    assert download.value.suggested_filename == "outbreak-report.html"
    page.goto("about:blank")
    page.set_content(Path(download.value.path()).read_text("utf-8"))
    for text in "<b>$x$</b>", "<i>Class 9</i>", "=1+1", "77 were counted":
        expect(page.locator("body")).to_contain_text(text)
    expect(page.locator("img").first).not_to_have_js_property("naturalWidth", 0)


def test_the_page_waits_to_be_told_whether_counts_are_a_total(page, server):
    open_lesson(page, server.page("09-your-data"))
    desk, wave, _ = parts(page)
    rows = [f"2025-01-{day:02},{1000 * 1.1**day:.0f}" for day in range(1, 22)]
    desk.locator("textarea").fill("\n".join(["date,cases", *rows]))
    desk.get_by_role("button", name="Read what I pasted").click()
    expect(desk.locator(".ew-error")).to_contain_text("choose which")
    desk.get_by_text("a running total", exact=True).click()
    expect(desk).to_contain_text("7,400 in all")
    expect(wave).to_contain_text("steps of the running total")


def test_a_link_reopens_its_lab_and_carries_no_token(page, server):
    open_lesson(page, server.page("09-your-data") + "?token=secret", 4)
    _, wave, sheet = parts(page)
    wave.get_by_role("textbox", name="To, typed").fill("25 March")
    wave.get_by_role("textbox", name="To, typed").press("Enter")
    settled(wave)
    wave.get_by_role("button", name="Link").click()
    link = wave.locator("input[readonly]").input_value()
    settings = "start=2020-01-31&end=2020-03-25&question=count"
    assert link.endswith(f".ipynb?v=1&lab=one-wave-five-questions&{settings}")
    open_lesson(page, link + "&question=7", 4)
    settled(wave)
    expect(wave).to_be_in_viewport()
    expect(wave).to_contain_text("74,386 were counted")
    expect(wave.locator(".ew-notice")).to_contain_text("not “7”")
    expect(sheet).to_contain_text("74,386 were counted")
