"""A view, which is a form and the answers to its messages, and its half in the browser."""
