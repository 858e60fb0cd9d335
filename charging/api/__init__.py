"""The API routes for charging."""
