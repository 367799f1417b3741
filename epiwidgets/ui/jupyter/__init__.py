"""The adapter to Jupyter: every use of anywidget, ipywidgets, traitlets and IPython."""
