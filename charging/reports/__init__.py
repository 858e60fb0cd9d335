"""Plans' reports, composed from the stored scenario and result."""
