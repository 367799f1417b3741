"""A program that was written against a release goes on working."""

import doctest
import inspect
import pkgutil
import runpy

import course
import pytest
from released import frozen, private

EXAMPLES = [path for each in frozen.RELEASES for path in sorted(each.glob("examples/*.txt"))]


def every_release(file):
    return pytest.mark.parametrize("release", frozen.having(file), ids=lambda path: path.name)


def assert_takes(function, arguments, name):
    """Check that a call may give these arguments by place or by name, and need give no others."""
    signature = inspect.signature(function)
    parameters = [each for each in signature.parameters.values() if each.name != "self"]
    by_place = [each.name for each in parameters if each.kind == each.POSITIONAL_OR_KEYWORD]
    in_order = [argument for argument in arguments if not argument.endswith("=")]
    assert by_place[: len(in_order)] == in_order, name
    released = {argument.rstrip("=") for argument in arguments}
    assert released <= {each.name for each in parameters}, name
    for added in (each for each in parameters if each.name not in released):
        gathers = added.kind in (added.VAR_POSITIONAL, added.VAR_KEYWORD)
        internal = added.name.startswith("_")  # of a result, which only the library makes
        assert gathers or internal or added.default is not added.empty, (name, added.name)


@every_release("names.txt")
def test_names_are_where_they_were_and_take_the_same_arguments(release):
    for name, *arguments in frozen.rows(release, "names.txt"):
        thing = pkgutil.resolve_name(name)
        if arguments:
            assert_takes(thing, arguments, name)


@every_release("members.txt")
def test_results_labs_marks_and_tasks_keep_their_members(release):
    things = runpy.run_path(str(release / "things.py"))
    for name, *arguments in frozen.rows(release, "members.txt"):
        owner, member = name.split(".")
        thing = getattr(things[owner], member)
        if arguments:
            assert_takes(thing, arguments, name)


@every_release("commands.txt")
def test_the_commands_take_their_flags(release):
    for words in frozen.rows(release, "commands.txt"):
        assert private.parse_command(words).command == words[0]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_the_examples_give_what_they_gave(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(
        str(path), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert tried and not failed


@pytest.mark.parametrize("page", frozen.copies(), ids=str)
def test_a_copied_notebook_runs_and_draws_its_labs(page):
    labs = private.labs_on(page.run())
    assert labs
    for lab in labs:
        slots = course.send(lab, "open", 880)["slots"]
        assert slots["problem"] == "", lab.name
        assert "<svg" in slots["still"] or "<img" in slots["still"], lab.name
