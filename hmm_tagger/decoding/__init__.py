"""From a lattice to tags. Decoders see scored arcs, never counts or words."""
