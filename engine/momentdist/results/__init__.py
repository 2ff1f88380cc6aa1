"""From a distribution to what the engineer signs: forces, span moments, deflections, checks, envelopes."""
