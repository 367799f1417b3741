"""What only older copies of the notebooks, and older links, still use.

This code is frozen: it changes only to go on working, and it stays in English. Nothing imports it
but `labs.older`, on demand. A lesson's module has the name of that lesson's package in `labs`. Its
`__all__` lists what the copies call, and its `RETIRED` makes each lab that a link can ask for.
"""
