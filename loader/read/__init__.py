"""Reads the files, and puts their records into the record store."""
