"""The site: settings, routes, command line and server."""
