"""The kinds of upload for charging."""
