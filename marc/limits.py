"""Sets the limits beyond which the reader refuses input. Each bounds memory or time."""

# ISO 2709 stops at 99,999 bytes; serials with every item attached reach a megabyte or two.
RECORD_BYTES = 16_000_000
# This is how deep a record's XML may nest. MARCXML needs three, or five with embedded fields.
RECORD_DEPTH = 32
# In SBNMARC each link to a nested record takes four more.
SBNMARC_DEPTH = 100
# This counts archives and compression, one within another. A .tar.gz counts as two.
PACKING_DEPTH = 6
# Real exports unpack to between 3 and 60 times their size. Any file may unpack to the size of
# UNPACKED_FLOOR, whatever the ratio.
UNPACKED_RATIO = 500
UNPACKED_FLOOR = 256_000_000
NOTICES_PER_RECORD = 100
