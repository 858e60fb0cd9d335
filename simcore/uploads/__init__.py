"""Staged import: a file is kept, read by a job, previewed, corrected, and confirmed into a record."""
