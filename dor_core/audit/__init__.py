"""What else could move the ranking: how the indicators hang together, the choices of method, and the data."""

from dor_core.audit.export import audit_result

__all__ = ["audit_result"]
