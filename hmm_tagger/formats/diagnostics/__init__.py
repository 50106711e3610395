"""The checks and the advice that only the other formats need."""
