"""What to do with a word that training saw rarely or never."""
