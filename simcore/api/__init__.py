"""What the API's routes share, and the routes for jobs, cells and reports."""
