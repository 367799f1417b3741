"""The output that a notebook's file keeps of a view, to be read where no kernel runs.

It is an output of its own, above the widget's. As one more format of the widget's output it would
never be seen in JupyterLab, which says "model not found" and tries no other.
"""

import re
from base64 import b64encode
from html import escape

from epiwidgets.ui import words
from epiwidgets.ui.page.saved import Saved

_ROW = ".jp-OutputArea-child"
# A widget without its model is bare text, in the next row.
_NO_COMPLAINT = (
    f"{_ROW}:has(> * > .ew-saved) + {_ROW}:not(:has(> .jp-OutputArea-output > *)) {{display: none}}"
)
_BOX = (
    "box-sizing: border-box; max-width: 912px; margin: 8px 0; padding: 12px 16px; "
    "border: 1px solid #8885; border-radius: 10px; font: 15px/1.45 sans-serif"
)


def formats(saved: Saved, model_id: str) -> dict[str, str]:
    """Return the output's data, by media type. `hiding(model_id)` hides it."""
    picture = b64encode(saved.png).decode()
    lines = [line for line in saved.lines if line]
    html = (
        f'<div class="ew-saved ew-saved-{model_id}" style="{_BOX}"><style>{_NO_COMPLAINT}</style>'
        f"{_question(saved)}{_result(saved, picture, lines)}</div>"
    )
    asked = "\n".join([saved.heading, saved.lead, *(f"- {option}" for option in saved.options)])
    plain = re.sub(r"\*\*(.+?)\*\*", r"\1", asked).strip()
    below = [saved.cover] if saved.cover else lines
    data = {"text/html": html, "text/plain": "\n".join([plain, *below])}
    if picture:
        data["image/png"] = picture
    return data


def _question(saved: Saved) -> str:
    html = f"<p><b>{escape(saved.heading)}</b></p>"
    if saved.lead:
        html += f"<p>{words.rich(saved.lead)}</p>"
    if saved.options:
        options = "".join(f"<li>{words.rich(option)}</li>" for option in saved.options)
        html += f"<ul>{options}</ul>"
    return html


def _result(saved: Saved, picture: str, lines: list[str]) -> str:
    html = "".join(f"<p>{escape(line)}</p>" for line in lines)
    if picture:
        image = f'<img src="data:image/png;base64,{picture}" alt="{escape(saved.alt)}"'
        html = f'<p>{image} style="max-width: 100%; height: auto"></p>{html}'
    if saved.cover:
        html = f"<details><summary>{escape(saved.cover)}</summary>{html}</details>"
    return html


def hiding(model_id: str) -> str:
    """Return the markup with which a live view hides what was saved of it."""
    saved = f".ew-saved-{model_id}"
    return f"<style>{saved}, {_ROW}:has(> * > {saved}) {{display: none}}</style>"
