"""Every change to the workshop's records goes through these, from pages and API alike."""
