"""Optional tools."""
