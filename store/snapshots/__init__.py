"""Opens and checks the snapshots that loads have published."""
