"""From sentences and their tags to a file."""
