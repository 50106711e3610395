"""The general engine, which the plain core is replacing."""
