"""The audit, and the official index beside the judgements."""
