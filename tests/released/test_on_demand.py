"""What only older releases use is loaded for them alone."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import course
import pytest
from released import frozen

from epiwidgets.labs import chance

# Opens every page of today's course as a served kernel does, and then one old link.
VISIT = """
import json, sys
import course, epiwidgets.labs.warm
from released import private

def loaded():
    return sorted(name for name in sys.modules if name.startswith("epiwidgets._released"))

for name in [*course.NAMES, "gallery"]:
    for lab in private.labs_on(course.run(name), "?v=1&lab=not-a-retired-one"):
        assert course.send(lab, "open", 880)["slots"]["problem"] == ""
before = loaded()
private.labs_on(course.run("08-chance"), "?v=1&lab=sars-in-canada-2003")
print(json.dumps([before, loaded()]))
"""


def test_todays_lessons_load_nothing_frozen_until_a_link_asks_for_it():
    tests = Path(course.__file__).parent
    done = subprocess.run([sys.executable, "-c", VISIT], cwd=tests, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    before, after = json.loads(done.stdout)
    assert before == []
    assert after == ["epiwidgets._released", "epiwidgets._released.chance"]


def test_a_lesson_offers_each_name_and_lab_of_its_frozen_module():
    released = {name for name, *_ in frozen.rows(frozen.RELEASES[-1], "names.txt")}
    lessons = [name.removesuffix(":retired") for name in released if name.endswith(":retired")]
    assert lessons
    for name in lessons:
        lesson = import_module(name)
        older = import_module(name.replace(".labs.", "._released."))
        assert set(lesson.retired().labs) == set(older.RETIRED)
        for each in set(older.__all__) - {"RETIRED"}:
            assert getattr(lesson, each) is getattr(older, each)


def test_a_name_that_never_was_is_refused_as_usual():
    with pytest.raises(AttributeError, match="chance' has no attribute 'measles'"):
        _ = chance.measles
