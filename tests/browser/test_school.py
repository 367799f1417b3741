"""A school's network and a school's tablets: each fault is made to happen."""

import json
import time
from contextlib import ExitStack

import pytest
from pages import move_slider, open_lesson, settled, wait_for_labs
from playwright.sync_api import expect
from school import IPAD, Relay, kernel_of
from servers import epiwidgets, wait_until

# No timer of ten seconds or more ever fires, so a page cannot recover by Jupyter's back-off.
NO_LONG_WAITS = """{
  const later = setTimeout;
  window.setTimeout = (act, ms, ...rest) => (ms >= 10000 ? 0 : later(act, ms, ...rest));
}"""
# Jupyter draws each wait between its seven attempts at random. Short ones use them all up.
SHORT_WAITS = "{ const random = Math.random; Math.random = () => random() / 1e4; }"
COUNT_GOODBYES = """{
  const send = navigator.sendBeacon.bind(navigator);
  navigator.sendBeacon = (address, ...rest) => {
    if (address.includes("/shutdown/")) localStorage.goodbyes = +(localStorage.goodbyes ?? 0) + 1;
    return send(address, ...rest);
  };
}"""


def cases(name, each_day):
    rows = [f"2025-01-{day:02},{each_day + day % 2}" for day in range(1, 21)]
    text = "\n".join(["date,new cases", *rows])
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


class Learner:
    """Works on their own data in lesson 9, behind a network of their own."""

    def __init__(self, page, network):
        self.page, self.network = page, network
        self.desk, self.notice = page.locator(".ew-desk").first, page.get_by_role("alert")
        self.wave = page.locator(".ew-lab", has_text="One wave, five questions")
        self.task = page.locator(".ew-task", has_text="On which day did it close?")
        open_lesson(page, network.page("09-your-data"), 4)
        self.kernel = kernel_of(page)
        self.upload("first.csv", 10)
        expect(self.wave).to_contain_text("210 were counted")

    def upload(self, name, each_day):
        self.desk.locator("[type=file]").set_input_files(cases(name, each_day))

    def count_until(self, date):
        self.wave.get_by_role("textbox", name="To, typed").fill(date)
        self.wave.get_by_role("textbox", name="To, typed").press("Enter")


def test_a_page_survives_a_minute_without_a_network(new_page, server):
    scripts = {"reset": NO_LONG_WAITS, "silence": NO_LONG_WAITS, "no sockets": SHORT_WAITS}
    earlier_output = server.output()
    with ExitStack() as stack:
        learners = {}
        for outage, script in scripts.items():
            page = new_page()
            page.add_init_script(script)
            learners[outage] = Learner(page, stack.enter_context(Relay(server)))
        for outage, learner in learners.items():
            learner.network.fail(outage)
        end = time.monotonic() + 60
        learners["silence"].upload("second.csv", 20)  # into a socket that still looks open
        for learner in learners.values():
            expect(learner.notice).to_contain_text("trying again")
            learner.task.get_by_role("textbox").fill("44")
            learner.task.get_by_role("button", name="Check").click()
        learners["reset"].count_until("2025-01-04")
        time.sleep(max(0, end - time.monotonic()))

        for learner in learners.values():
            assert "reload" not in learner.notice.inner_text().lower()
            assert "its reports peak" not in learner.task.inner_text()
            learner.network.mend()
        for learner in learners.values():
            expect(learner.notice).to_have_count(0)
            expect(learner.task).to_contain_text("That is when its reports peak")
            assert kernel_of(learner.page) == learner.kernel
        expect(learners["reset"].wave).to_contain_text("42 were counted")
        expect(learners["silence"].wave).to_contain_text("410 were counted")
        learners["no sockets"].count_until("2025-01-06")
        expect(learners["no sockets"].wave).to_contain_text("63 were counted")
        assert "Traceback" not in server.output().removeprefix(earlier_output)


def test_a_kernel_that_ends_during_an_outage_leads_to_a_reload(page, server):
    page.add_init_script(NO_LONG_WAITS)
    with Relay(server) as network:
        open_lesson(page, network.page("00-start"))
        network.fail("reset")
        expect(page.get_by_role("alert")).to_contain_text("trying again")
        for kernel in server.kernels():
            kernel.kill()
        network.mend()
        expect(page.get_by_role("alert")).to_contain_text("lost its connection")
        page.get_by_role("button", name="Reload").click()
        expect(page.get_by_role("alert")).to_have_count(0)
        move_slider(page.locator(".ew-lab"))


def test_jupyters_culler_spares_a_quiet_reader_whose_network_drops(page, tmp_path):
    culling = {"MappingKernelManager": {"cull_idle_timeout": 15, "cull_interval": 1}}
    (tmp_path / "jupyter_server_config.json").write_text(json.dumps(culling))
    env = {"JUPYTER_TOKEN": "t", "JUPYTER_CONFIG_DIR": str(tmp_path)}
    with epiwidgets("lab", tmp_path / "lessons", env=env) as server, Relay(server) as network:
        open_lesson(page, network.page("00-start") + "?token=t")
        settled(page.locator(".ew-lab"))
        time.sleep(16)
        network.fail("reset")
        expect(page.get_by_role("alert")).to_be_visible()
        network.mend()
        expect(page.get_by_text("trying again")).to_have_count(0)
        assert "Culling 'idle' kernel" not in server.output()
        move_slider(page.locator(".ew-lab"))


@pytest.mark.parametrize("script", [IPAD, ""], ids=["ipad", "laptop"])
def test_a_learner_keeps_the_last_seat_from_lesson_to_lesson(page, script):
    page.add_init_script(COUNT_GOODBYES + script)
    # A page that said "full" would otherwise get the seat on a later try.
    page.add_init_script(NO_LONG_WAITS)
    with epiwidgets("serve", "--max-learners", 1) as server:
        open_lesson(page, server.page("00-start"))
        ways = page.get_by_role("link", name="Begin").click, page.reload, page.go_back
        for left, leave in enumerate(ways, 1):
            before = kernel_of(page)
            leave()
            page.wait_for_function(
                "id => !document.getElementById('jupyter-config-data')?.text.includes(id)",
                arg=before,
            )
            wait_for_labs(page, 1)
            assert page.evaluate("+localStorage.goodbyes") == left
        assert page.url == server.page("00-start")
        move_slider(page.locator(".ew-lab"))


def test_a_link_that_does_not_leave_the_page_keeps_its_kernel(page, server):
    page.add_init_script(
        COUNT_GOODBYES + "addEventListener('beforeunload', () => window.warned = 1)"
    )
    open_lesson(page, server.page("00-start"))
    attachment = {"Content-Disposition": "attachment"}
    page.route("**/handout", lambda route: route.fulfill(body="Notes", headers=attachment))
    with page.expect_download():
        page.evaluate("location.href = '/handout'")
    assert page.evaluate("[window.warned, localStorage.goodbyes]") == [1, None]
    move_slider(page.locator(".ew-lab"))


def test_a_page_that_the_browser_has_kept_says_goodbye_once_and_starts_anew(page, server):
    page.add_init_script(COUNT_GOODBYES)
    open_lesson(page, server.page("00-start"))
    first = kernel_of(page)
    # Playwright turns Chromium's back-forward cache off, so its two events are imitated.
    send = "type => dispatchEvent(new PageTransitionEvent(type, { persisted: true }))"
    address = f"{server.url}/api/kernels/{first}"
    assert page.request.get(address).ok
    page.evaluate(send, "pagehide")
    wait_until(lambda: page.request.get(address).status == 404)
    with page.expect_navigation():
        page.evaluate(send, "pageshow")
    wait_for_labs(page, 1)
    assert kernel_of(page) != first and page.evaluate("localStorage.goodbyes") == "1"
    move_slider(page.locator(".ew-lab"))
