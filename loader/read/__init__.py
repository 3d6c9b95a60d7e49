"""The first step reads the files, and puts their records into the record store."""
