"""State of charge: logs, fits, estimates and telematics."""
