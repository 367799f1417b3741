"""Every use of matplotlib: `lab.figure()`, saved pictures, `ew.plot` and authors' own figures."""
