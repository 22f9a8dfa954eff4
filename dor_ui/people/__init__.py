"""A panel in the dashboard: its results, whose view is shown, and cards entered by hand."""
