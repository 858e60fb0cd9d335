"""`packyard serve`: the web server, and the job cluster that it keeps alive."""
