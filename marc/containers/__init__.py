"""Reads the file formats that records are saved in, and writes some of them.

A format has three functions. `recognises` looks at the first bytes of a file, `split` cuts the file
into the bytes of each record, and `parse` finds the fields of one record.
"""
