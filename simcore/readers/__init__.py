"""Users' files to typed arrays. No Django."""
