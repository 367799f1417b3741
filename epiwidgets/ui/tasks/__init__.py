"""Questions that check themselves, and guesses."""
