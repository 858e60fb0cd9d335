"""Messages, errors, settings and data types that the numerics, the readers and the site all use. No Django."""
