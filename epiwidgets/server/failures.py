"""Run by the page template in a lesson's kernel, before its first cell."""

import sys
import traceback

from IPython.core.interactiveshell import ExecutionResult, InteractiveShell


def _report(result: ExecutionResult) -> None:
    if error := result.error_before_exec or result.error_in_exec:
        # The process's own stream, since the notebook's would go to the learner.
        print("A cell of a lesson failed.", file=sys.__stderr__)
        traceback.print_exception(error, file=sys.__stderr__)


def report_to_console() -> None:
    """Print each failing cell's error in the server's window. Voilà would only if it stopped."""
    InteractiveShell.instance().events.register("post_run_cell", _report)
