"""The parts of compare-peers.py. They need the packages that it installs."""
