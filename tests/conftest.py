import browsers
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    if any(
        browsers.MISSING in str(skip.longrepr) for skip in terminalreporter.stats.get("skipped", [])
    ):
        terminalreporter.write_sep("!", browsers.MISSING, red=True, bold=True)
