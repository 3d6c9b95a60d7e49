"""Lists every entity that a description mentions, always in the same order."""

from operum.loader.describe.description import (
    Agent,
    Description,
    Entity,
    Item,
    Relation,
    Resource,
    Subject,
    Work,
)


class Mentions:
    def __init__(self, description: Description) -> None:
        self.named: list[Agent | Subject] = []
        self.works: list[Work] = []
        self.citing: list[Relation] = []
        """These relations cite another record."""
        own = (description.manifestation, description.established, *description.items)
        for entity in (*description.works, *own):
            if entity is not None:
                self._visit(entity)

    def _visit(self, entity: Entity) -> None:
        if isinstance(entity, Resource):
            self._visit_resource(entity)
        elif isinstance(entity, Agent | Subject):
            self.named.append(entity)
        for place in entity.places:
            self._visit(place)
        for relation in entity.relations:
            if relation.citation:
                self.citing.append(relation)
            if relation.entity:
                self._visit(relation.entity)

    def _visit_resource(self, resource: Resource) -> None:
        for contribution in resource.contributions:
            self._visit(contribution.agent)
        if isinstance(resource, Work):
            self.works.append(resource)
            for subject in resource.subjects:
                self._visit(subject)
            if resource.expression:
                self._visit(resource.expression)
        elif isinstance(resource, Item) and resource.holder:
            self._visit(resource.holder)


def works(description: Description) -> list[Work]:
    return Mentions(description).works


def creator(work: Work) -> Agent | None:
    """Returns the agent that a work is entered under."""
    return next(
        (contribution.agent for contribution in work.contributions if contribution.primary), None
    )
