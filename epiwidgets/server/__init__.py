"""Serving lessons with Voilà, and opening them in JupyterLab."""
