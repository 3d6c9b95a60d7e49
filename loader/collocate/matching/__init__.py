"""Holds the rules that decide which mentions are one entity. They do no I/O.

This module is the whole interface between the rules and the storage. The storage calls these
functions in this order, and saves what they return:

1. `evidence_of` reads the features of one record. `numbers_of` and `citations_of` say which
   identifiers the record has and cites, so that the storage can follow its links.
2. `name_keys` gives a name's candidate keys. Names that keys connect are a block, and
   `group_names` groups one block.
3. `mentions_of` makes a record's mentions of works, from its evidence, its links and the addresses
   of its names.
4. `work_keys` gives a mention's candidate keys, and `group_works` groups one block.
5. `result_of` turns the addresses that a record has got into what the later steps read.

The storage saves `Evidence`, `NameFeatures`, `WorkMention` and `MentionOutcome` whole. It reads
only `origin` and `names` of the evidence, `member` and `key` of a name or a mention, and
`known_by_wording` of a mention. Every other field, and every key and reason, can change freely: the
first load after a change of the code builds everything again.

The rules must keep three promises:

- Two names or mentions that affect each other's group are connected by keys.
- A block's result depends on nothing but the arguments of `group_names` or `group_works`.
- Members keep their spelling. The register of ids stores them, so a new spelling can change an
  address.
"""

from operum.loader.collocate.matching.block_result import (
    BlockResult,
    EntityGroup,
    Members,
    MentionOutcome,
)
from operum.loader.collocate.matching.evidence.features import Evidence, NameFeatures, Number
from operum.loader.collocate.matching.evidence.links import NumberKind, citations_of, numbers_of
from operum.loader.collocate.matching.evidence.record import evidence_of
from operum.loader.collocate.matching.groups import Override
from operum.loader.collocate.matching.names.keys import name_keys, name_order
from operum.loader.collocate.matching.names.members import (
    agent_wordings,
    main_agent_member,
    name_aliases,
    pinned_names,
)
from operum.loader.collocate.matching.names.rules import group_names
from operum.loader.collocate.matching.record_result import MentionPaths, RecordPaths, result_of
from operum.loader.collocate.matching.works.keys import work_keys
from operum.loader.collocate.matching.works.members import main_work_member
from operum.loader.collocate.matching.works.mentions import (
    RecordContext,
    RecordLink,
    RecordMentions,
    WorkMention,
    mentions_of,
)
from operum.loader.collocate.matching.works.rules import group_works

__all__ = [  # noqa: RUF022
    # One record's evidence.
    "Evidence",
    "Number",
    "NumberKind",
    "evidence_of",
    "numbers_of",
    "citations_of",
    # Names.
    "NameFeatures",
    "name_keys",
    "name_order",
    "group_names",
    # Works.
    "RecordContext",
    "RecordLink",
    "RecordMentions",
    "WorkMention",
    "mentions_of",
    "work_keys",
    "group_works",
    # The result for a block, and for a record.
    "BlockResult",
    "EntityGroup",
    "MentionOutcome",
    "MentionPaths",
    "RecordPaths",
    "result_of",
    # What the register of ids and the cataloguer's decisions know an entity by.
    "Members",
    "Override",
    "agent_wordings",
    "name_aliases",
    "pinned_names",
    "main_agent_member",
    "main_work_member",
]
