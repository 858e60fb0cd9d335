"""Who may do what: people, roles, one-time links and API tokens."""
