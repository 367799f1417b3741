"""The one widget, and its half in the browser."""
