"""The outbreak report: its headlines with no setting touched, and its page."""

import re
import sys
from base64 import b64decode
from html.parser import HTMLParser
from xml.etree import ElementTree

import course
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import MONDAY
from scipy.special import expit

import epiwidgets as ew
from epiwidgets.labs.your_data import Report
from epiwidgets.ui import Band, Line
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.words import day

SCHOOL = [1, 0, 2, 3, 5, 9, 14, 18, 15, 11, 7, 4, 2, 1]


def report_on(counts, step=1, header="new cases", name="counts.csv"):
    rows = (f"{MONDAY + step * n},{'' if c is None else round(c)}\n" for n, c in enumerate(counts))
    return report_of(f"date,{header}\n{''.join(rows)}", name)


def report_of(text, name="counts.csv"):
    report, content = Report(), text.encode()
    piece = {"action": "upload", "file": name, "size": len(content), "offset": 0}
    report.desk.view.answer(piece | {"buffers": [content]})
    return report


def on_sheet(report, action, value=""):
    return report.sheet.answer({"action": action, "value": value})


def headlines(report):
    return [found.headline for found in report.findings().values()]


def figure(pattern, text):
    return float(re.search(pattern + r" ([\d,.]*\d)", text)[1].replace(",", ""))


def wave(size, rate, peak, days):
    return np.diff(size * expit(rate * (days - peak)))


def fits(found):
    marks = found.panel.marks
    return [m for m in marks if isinstance(m, Line | Band) and m.label != "Counted"]


def test_a_schools_outbreak_gets_a_rate_a_size_and_an_r():
    count, growth, take_off, size, _, r = headlines(report_on(SCHOOL))
    assert count.startswith("92 were counted") and 1 < figure("doubled every", growth) < 2
    assert "need two weeks" in take_off and 92 <= figure("ends at", size) <= 95
    assert r.startswith("If it passes between people") and 2 < figure("R was", r) < 5


def test_winters_by_week_give_the_largest_by_itself():
    days = 7 * np.arange(157)
    winters = [wave(n, 0.06, peak, days) for n, peak in ((2e5, 180), (4e5, 545), (3e5, 910))]
    report = report_on(sum(winters) + 50, step=7)
    count, growth, take_off, size, _, r = headlines(report)
    assert figure("with", size) == pytest.approx(4e5, rel=0.02) and count[:7] in size
    assert figure("doubled every", growth) == pytest.approx(np.log(2) / 0.06, rel=0.2)
    assert "need daily counts" in take_off
    assert figure("R was", r) == pytest.approx((1 + 0.06 * 3 / 4) ** 4, abs=0.03)
    for move, expected in ("Later wave", 3e5), ("Later wave", 3e5), ("Earlier wave", 4e5):
        course.send(report.wave, "move", move)
        assert figure("with", headlines(report)[3]) == pytest.approx(expected, rel=0.02)


def test_a_list_of_cases_from_animals_gets_no_r():
    days = np.random.default_rng(1).normal(50, 9, 120).round().astype(int)
    report = report_of("id,onset\n" + "".join(f"c{n},{MONDAY + d}\n" for n, d in enumerate(days)))
    assert headlines(report)[0].startswith("120 were") and "animals" in headlines(report)[5]
    report.disease.set(passes="no")
    found = list(report.findings().values())[5]
    assert found.headline.startswith("There is no R") and not fits(found)


def test_a_rise_out_of_a_background_gets_no_size_and_no_lower_limit():
    report = report_on(200 + wave(30_000, 0.15, 75, np.arange(66)))
    found = report.findings()["Where will it end?"]
    assert "cannot be told yet" in found.headline and not fits(found)
    assert figure("there are", found.headline) == report.desk.series.total[-1]


@pytest.mark.parametrize(
    ("end", "why"), [("2020-04-27", "not fit"), ("2020-03-20", "no clear peak")]
)
def test_a_disowned_curve_is_not_drawn(end, why):
    report = Report()
    report.wave.set(end="2020-04-05")
    assert fits(report.findings()["Where will it end?"])
    report.wave.set(end=end)
    found = report.findings()["Where will it end?"]
    assert why in found.headline and not fits(found)


def test_incomplete_last_days_are_counted_but_not_fitted():
    counts = 100 * 1.08 ** np.arange(25) * np.append(np.ones(23), [0.2, 0.05])
    report = report_on(counts)
    count, growth, *_ = report.findings().values()
    assert count.headline.startswith(f"{counts.round().sum():,.0f} were")
    assert figure("doubled every", growth.headline) == 9 and "look incomplete" in growth.basis


def test_the_forecast_starts_where_the_counts_end_and_comes_with_its_record():
    counts = wave(4e5, 0.1, 60, np.arange(200)) + wave(2e5, 0.1, 200, np.arange(200))
    report = report_on(counts)
    assert report.wave.values["end"] < str(MONDAY + 150)  # the first wave is the larger
    for first, last in (0, 70), (160, 180), (160, 198):
        report.wave.set(start=MONDAY + first, end=MONDAY + last)
        ahead = ew.forecast(report.desk.series.between(end=MONDAY + last))
        said, record = report.findings()["What comes next?"].headline, ahead.record[0]
        assert figure("about", said) == pytest.approx(ahead.median[0], rel=0.05)
        assert f"week to {day(MONDAY + last + 7, True)}" in said
        assert f"held {record.hits} of {record.tries} times" in said and said in report.page()
    assert "needs 14 days" in headlines(report_on(SCHOOL[:10]))[4]


def test_only_all_the_dates_are_called_all_of_yours():
    report = report_on(wave(4e5, 0.1, 60, np.arange(200)) + wave(2e5, 0.1, 200, np.arange(200)))
    assert report.findings()["How many, and when?"].basis.startswith("The chosen dates")
    report.wave.set(end=MONDAY + 198)
    assert report.findings()["How many, and when?"].basis.startswith("All of yours")


def test_counts_that_come_on_mondays_have_not_died_down():
    counts = np.zeros(70)
    counts[::7] = [100, 150, 220, 330, 500, 750, 1100, 1700, 2500, 3800]
    _, growth, take_off, size, *_ = headlines(report_on(counts))
    assert figure("doubled every", growth) == 12 and "no clear peak" in size
    assert "some weekdays have none" in take_off


def test_a_week_without_reports_in_the_rise_leaves_a_doubling_time():
    counts = wave(1e5, 0.2, np.log(999) / 0.2, np.arange(49)).tolist()
    counts[25:32] = [None] * 7
    assert figure("doubled every", headlines(report_on(counts))[1]) == pytest.approx(3.6, abs=0.11)


@pytest.mark.parametrize(
    "counts", [[3, 40, 70, 25, 8, 2] + [0] * 6, [0, 1, 3, 42, 71, 24] + [0] * 6]
)
def test_a_brief_outbreak_has_died_down(counts):
    assert "died down" in headlines(report_on(counts))[3]


def test_a_wave_past_its_peak_did_not_grow_to_the_last_date():
    counts = [
        0,
        0,
        0,
        1,
        1,
        3,
        7,
        15,
        27,
        46,
        72,
        104,
        139,
        170,
        192,
        200,
        192,
        170,
        139,
        104,
        72,
        46,
    ]
    said = headlines(report_on(counts))[2]
    assert "took off on" in said and "last date" not in said


def test_a_menu_says_that_a_last_fall_is_real():
    report = report_on([200] * 30 + [20])
    [menu] = [menu for menu in report.desk._menus() if "complete" in menu.options]
    assert f"“{menu.label}”" in report.page() and "look incomplete" in report.page()
    course.send(report.desk, "set", "complete", menu.name)
    assert "look incomplete" not in report.page()


def test_a_short_list_by_onset_is_told_that_its_fall_may_fill_up():
    rows = "".join(f"{MONDAY + n},{cases}\n" for n, cases in enumerate(SCHOOL))
    *_, size, _, r = headlines(report_of(f"onset,new cases\n{rows}"))
    assert "may still fill up" in size and "may still fill up" in r


def test_the_first_value_of_a_running_total_is_no_peak():
    report = report_on(5000 + 1000 * 1.1 ** np.arange(21), header="total cases")
    count, growth, _, size, *_ = headlines(report)
    assert f"highest around {day(MONDAY + 20, True)}" in count and "no clear peak" in size
    assert figure("doubled every", growth) == pytest.approx(np.log(2) / np.log(1.1), abs=0.1)
    assert "running total" in str(report.wave.scene().notes)


def test_a_new_series_drops_the_answers_on_the_last_disease():
    report = Report()
    report.disease.set(mean=12)
    course.send(report.desk, "set", "moscow", "bundled")
    assert (report.disease.values["passes"], report.disease.values["mean"]) == ("unknown", 3)


def test_dates_in_the_wrong_order_are_explained_on_the_sheet():
    report = Report()
    report.wave.set(start="2020-09-01")
    for action in "refresh", "answer":
        assert "is after" in on_sheet(report, action, "")["slots"]["problem"]


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    st.lists(st.none() | st.integers(-3, 12) | st.integers(0, 10**9), min_size=1, max_size=40),
    st.sampled_from([1, 7, 28]),
    st.sampled_from(["new cases", "total cases"]),
)
def test_odd_counts_get_words_and_a_picture(counts, step, header):
    report = report_on(counts, step, header)
    for passes in "unknown", "yes":
        report.disease.set(passes=passes)
        assert not re.search(r"\b(nan|inf)\b", " ".join(headlines(report)))
    for found in report.findings().values():
        assert np.isfinite(settle(found.panel).y.ends).all()


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.sources += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_a_users_text_stays_text():
    texts = "<i>a</i>.csv", "<u>$x$</u>", '"><script>1</script>'
    report = report_on(SCHOOL, header=texts[1], name=texts[0])
    page = Parsed(b64decode(on_sheet(report, "answer", texts[2])["download"]["data"]).decode())
    assert all(text in page.text for text in (*texts, *headlines(report), "only stand-ins"))
    assert not page.tags & {"i", "u", "script", "link"}
    assert [source[:22] for source in page.sources] == ["data:image/png;base64,"] * 5
    assert not Parsed(on_sheet(report, "open")["slots"]["headlines"]).tags & {"i", "u"}


def test_without_matplotlib_the_page_has_its_pictures_as_svg(monkeypatch):
    for name in "matplotlib", "matplotlib.pyplot", "matplotlib.figure":  # other tests load them
        monkeypatch.setitem(sys.modules, name, None)
    report = report_on(SCHOOL, header="<u>$x$</u>")
    answered = [found for found in report.findings().values() if found.answered]
    assert len(answered) == 5
    for source, found in zip(Parsed(report.page()).sources, answered, strict=True):
        kind, data = source.split(",")
        assert kind == "data:image/svg+xml;base64"
        assert found.panel.y.label in ElementTree.fromstring(b64decode(data)).itertext()


def test_a_bundled_series_is_credited_on_the_page():
    assert "Johns Hopkins University CSSE (CC BY 4.0)" in Report().page()


@pytest.mark.parametrize(
    ("silent", "key", "meaning"), [(0, "zeros", "zero"), (None, "absent", "unreported")]
)
def test_the_menu_and_the_argument_that_a_note_names_settle_it(silent, key, meaning):
    report = report_on([300, 100, 100, 100, 100, silent, silent] * 6)
    [note] = [
        note for note in report.findings()["What comes next?"].cautions if "next report" in note
    ]
    menus = zip(report.desk._menus(), report.desk._questions, strict=True)
    [menu] = [menu for menu, question in menus if question.key == key]
    assert f"“{menu.label}”" in note
    course.send(report.desk, "set", meaning, menu.name)
    assert "next report" not in report.page()
    course.send(report.desk, "set", next(iter(menu.options)), menu.name)
    assert "next report" in report.page()

    text = report.desk.series.to_frame()["new"].to_csv()
    assert f'{key}="{meaning}"' in " ".join(ew.fit_growth(ew.read_cases(text)).notes)
    assert "next report" not in " ".join(ew.fit_growth(ew.read_cases(text, **{key: meaning})).notes)
