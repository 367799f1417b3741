"""The keys of the standard states, as in `People.entered` and `People.counts`.

Users' programs look states up by these strings, so they stay the same in every language.
"""

SUSCEPTIBLE = "Susceptible"
EXPOSED = "Exposed"
INFECTIOUS = "Infectious"
RECOVERED = "Recovered"
VACCINATED = "Vaccinated"
