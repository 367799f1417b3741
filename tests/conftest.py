import chromium
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    if any(
        chromium.MISSING in str(skip.longrepr) for skip in terminalreporter.stats.get("skipped", [])
    ):
        terminalreporter.write_sep("!", chromium.MISSING, red=True, bold=True)
