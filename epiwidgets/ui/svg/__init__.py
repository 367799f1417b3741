"""Turns a scene into the picture on the page, with NumPy alone."""
