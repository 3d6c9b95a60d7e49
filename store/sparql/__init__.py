"""Runs SPARQL queries on a snapshot.

pyoxigraph cannot be interrupted, follows SERVICE to any host, and crashes on deep nesting. So every
query runs in a worker process, which has no network and can be killed. If an outside triple store
answers the queries, the worker keeps the network, and only parses each query and passes it on.
"""

from operum.store.sparql.errors import Cause, QueryError
from operum.store.sparql.local import answer_locally

__all__ = ["Cause", "QueryError", "answer_locally"]
