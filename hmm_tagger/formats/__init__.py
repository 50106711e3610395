"""The formats other than word/TAG text, and how a file's format is detected."""
