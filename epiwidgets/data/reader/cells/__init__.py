"""What a single cell says: a word, a date, a number or nothing. Every step asks this."""
