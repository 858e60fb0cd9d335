"""Each kind of file: its reader, joined to the figures that sum it up. No Django, and cheap to import.

`packyard inspect` and the upload pages both work from these.
"""
