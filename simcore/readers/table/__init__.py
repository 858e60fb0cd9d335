"""The one table reader, which every kind of file builds on.

A file goes through `containers` (unpacking), a `grid` (cells) and `layout` (the header) to become a `Table`. A kind
then declares its columns as `roles`, loads those as `Rows`, and turns them into arrays with `quantities` and `times`.
Each step writes what it settled, asked and skipped into one `Account`.

Only `settings`, `units` and `names` are free of polars, and so cheap to import.
"""
