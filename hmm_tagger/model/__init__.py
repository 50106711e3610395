"""What makes the default model accurate: its contexts, spelling and candidates. And its file."""
