"""One lab for each model and method, on any parameters or series.

Each argument but a series becomes the control of the same name, with a range found from its
value. Most show only the main ones. Every widget also takes the options of `ui.Lab`:

- `show`, the names of the controls to offer; `title`, `presets`, `moves`, `keep`, `key`, `veil`…
- `controls`, a list of your own controls in the place of those of the same names. As a dict from
  argument to control, they may have other names.
"""

from .contagious_window import contagious_window
from .crowd import crowd
from .exponential_phase import exponential_phase
from .forecast import forecast
from .growth import growth
from .logistic_fit import logistic_fit
from .measures import measures
from .outbreaks import outbreaks
from .r0_kernels import r0_kernels
from .reproduction_number import reproduction_number
from .sandbox import sandbox
from .scenario import scenario
from .sir import sir
from .sir_vs_delay import sir_vs_delay

__all__ = [
    "contagious_window",
    "crowd",
    "exponential_phase",
    "forecast",
    "growth",
    "logistic_fit",
    "measures",
    "outbreaks",
    "r0_kernels",
    "reproduction_number",
    "sandbox",
    "scenario",
    "sir",
    "sir_vs_delay",
]
