"""What one cell or heading means, which every stage asks."""
