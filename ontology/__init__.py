"""Holds Operum's vocabulary, the terms that it uses from other vocabularies, and the code lists."""
