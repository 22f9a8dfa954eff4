"""Asking a panel: the organiser's page, and the form that an invitation opens."""
