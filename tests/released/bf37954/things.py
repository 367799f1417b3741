"""One of each kind of thing whose members `members.txt` lists."""

import numpy as np

import epiwidgets as ew
from epiwidgets import ui, widgets
from epiwidgets.data.reader import CaseFile
from epiwidgets.labs import your_data

rng = np.random.default_rng(1)
kernel = ew.Kernel.exponential(5)
run = ew.simulate(kernel, 2)
outbreaks = ew.simulate_outbreaks(kernel, 2, rng=rng, runs=5)
people = ew.simulate_people(kernel, 2, rng=rng)
series = ew.load_dataset("moscow").between(end="2020-06-30")
growth = ew.fit_growth(series.between("2020-03-24", "2020-04-20"))
logistic = ew.fit_logistic(series)
logistic_forecast = logistic.forecast(14)
forecast = ew.forecast(series)
record = forecast.record[0]
reproduction = ew.estimate_r(series, kernel)
daily_reproduction = ew.estimate_daily_r(series, kernel)
phases = ew.find_exponential_phases(series)
phase = phases.hindsight[0]
error = ew.DataError("No dates.")
reading = CaseFile("country,date,cases\nPeru,2020-03-13,4\nSpain,2020-03-13,9\n").read({})
question = reading.questions[0]

lab = widgets.sir()
scene = lab.scene()
slider = ui.Slider("r0", "R", 2, 1, 3)
date_slider = ui.DateSlider("day", "Day", "2020-03-02", "2020-03-01", "2020-03-09")
menu = ui.Menu("place", "Place", "a", ["a", "b"])
switch = ui.Switch("log", "Log")
style = ui.Style()
axis = ui.Axis("Days", 0, 100)
line = ui.Line([0, 1], [0, 1])
dots = ui.Dots([0, 1], [0, 1])
bars = ui.Bars([0, 1], [0, 1])
band = ui.Band([0, 1], [0, 1], upper=[1, 2])
rule = ui.Rule(x=1)
span = ui.Span(0, 1)
handle = ui.Handle("r0")
sketch = ui.Sketch("How does it go on?", 5)
panel = ui.Panel(axis, axis, [line])
crowd = ui.Crowd(people)
tree = ui.Tree(people)
boxes = ui.Boxes(run.days, {"Susceptible": run.susceptible, "Infectious": run.infectious})
number = ui.Number(question="How many?", answer=1, tolerance=0, hint="Count.", explanation="One.")
choose = ui.Choose(question="Which?", options={"a": None, "b": "No."}, explanation="The first.")
reach = ui.Reach(question="Go.", lab=lab, goal=lambda: None, solution={}, explanation="Done.")
prediction = ui.Prediction("How many?", "One.")
report = your_data.Report()
desk = report.desk
