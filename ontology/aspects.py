"""Lists what can be said of an entity in a few words or by a code, and the RDF terms for it.

The mappings name an aspect, the emitter looks up its terms, and the pages its caption.
"""

from msgspec import Struct

from operum.ontology.terms import Level

W, E, M, ITEM = Level


class Aspect(Struct, frozen=True):
    caption: str
    level: Level | None
    """A bibliographic record's value goes to this level. It is None for authority data."""
    predicate: str
    node: str = ""
    """A node of this class has the value as its label. Without a class, the value is a literal."""
    lrm: str = ""
    """This LRM attribute says the same."""
    scheme: str = ""
    """The values come from this code list."""


TEXTS = {
    "date of work": Aspect("Date of work", W, "dcterms:created"),
    "period covered": Aspect("Period covered", E, "bf:temporalCoverage"),
    "history of work": Aspect("History of the work", E, "bf:historyOfWork"),
    "summary": Aspect("Summary", E, "bf:summary", "bf:Summary"),
    "dissertation": Aspect("Thesis", E, "bf:dissertation", "bf:Dissertation"),
    "scale": Aspect("Scale", E, "bf:scale", "bf:Scale", "lrmer:E3A5"),
    "cartographic data": Aspect("Map data", E, "bf:cartographicAttributes", "bf:Cartographic"),
    "duration": Aspect("Duration", E, "bf:duration"),
    "capture": Aspect("Recorded", E, "bf:capture", "bf:Capture"),
    "credits": Aspect("Credits", E, "bf:credits"),
    "awards": Aspect("Awards", E, "bf:awards"),
    "notation": Aspect("Notation", E, "bf:notation", "bf:Notation"),
    "responsibility": Aspect("Responsibility", M, "bf:responsibilityStatement"),
    "edition": Aspect("Edition", M, "bf:editionStatement"),
    "music presentation": Aspect("Presentation", M, "op:musicPresentation"),
    "copyright date": Aspect("Copyright", M, "bf:copyrightDate"),
    "extent": Aspect("Extent", M, "bf:extent", "bf:Extent", "lrmer:E4A2"),
    "dimensions": Aspect("Dimensions", M, "bf:dimensions"),
    "series": Aspect("Series", M, "bf:seriesStatement"),
    "contents": Aspect("Contents", M, "bf:tableOfContents", "bf:TableOfContents"),
    "first issue": Aspect("First issue", M, "bf:firstIssue"),
    "last issue": Aspect("Last issue", M, "bf:lastIssue"),
    "file type": Aspect("File type", M, "bf:digitalCharacteristic", "bf:FileType"),
    "encoding format": Aspect("Format", M, "bf:digitalCharacteristic", "bf:EncodingFormat"),
    "sound": Aspect("Sound", M, "bf:soundCharacteristic", "bf:SoundCharacteristic"),
    "video": Aspect("Video", M, "bf:videoCharacteristic", "bf:VideoCharacteristic"),
    "system requirements": Aspect("System", M, "bf:systemRequirement", "bf:SystemRequirement"),
    "access": Aspect("Access", M, "bf:usageAndAccessPolicy", "bf:AccessPolicy"),
    "rights": Aspect("Rights", M, "bf:usageAndAccessPolicy", "bf:UsePolicy"),
    "availability": Aspect("Available from", M, "bf:acquisitionSource", "bf:AcquisitionSource"),
    "terms of availability": Aspect("Terms", M, "bf:acquisitionTerms"),
    "cite as": Aspect("Cite as", M, "bf:preferredCitation"),
    "custodial history": Aspect("Provenance", M, "bf:custodialHistory"),
    "sublocation": Aspect("Collection", ITEM, "bf:sublocation", "bf:Sublocation"),
    "shelfmark": Aspect("Shelfmark", ITEM, "bf:shelfMark", "bf:ShelfMark"),
    "former shelfmark": Aspect("Former shelfmark", ITEM, "op:formerShelfMark"),
    "issues held": Aspect(
        "Holdings", ITEM, "bf:enumerationAndChronology", "bf:EnumerationAndChronology"
    ),
    "source consulted": Aspect("Sources", None, "op:sourceConsulted"),
    "field of activity": Aspect("Field of activity", None, "lrmer:E6A2"),
    "occupation": Aspect("Occupation", None, "op:occupation"),
    "coordinates": Aspect("Coordinates", None, "op:coordinates"),
}

TERMS = {
    "genre": Aspect("Genre", W, "bf:genreForm", "bf:GenreForm", scheme="genre"),
    "musical form": Aspect("Form", W, "bf:genreForm", "bf:GenreForm", "lrmer:E2A1", "form"),
    "function": Aspect("Function", W, "bf:genreForm", "bf:GenreForm", scheme="graphic-function"),
    "original language": Aspect(
        "Original language", W, "op:originalLanguage", "bf:Language", scheme="language"
    ),
    "country of origin": Aspect("Origin", W, "bf:originPlace", "bf:Place", scheme="country"),
    "key of work": Aspect("Key", W, "op:key", "bf:KeyMode", scheme="key"),
    "key": Aspect("Key", E, "bf:keyMode", "bf:KeyMode", "lrmer:E3A7", "key"),
    "language": Aspect("Language", E, "bf:language", "bf:Language", "lrmer:E3A6", "language"),
    "other language": Aspect(
        "Accompanying text", E, "op:accompanyingLanguage", "bf:Language", scheme="language"
    ),
    "area": Aspect(
        "Area covered", E, "bf:geographicCoverage", "bf:GeographicCoverage", scheme="area"
    ),
    "content": Aspect("Content", E, "bf:content", "bf:Content", "lrmer:E3A1", "content"),
    "audience": Aspect(
        "Audience", E, "bf:intendedAudience", "bf:IntendedAudience", scheme="audience"
    ),
    "music format": Aspect(
        "Music format", E, "bf:musicFormat", "bf:MusicFormat", scheme="notation-format"
    ),
    "media": Aspect("Media", M, "bf:media", "bf:Media", scheme="media"),
    "carrier": Aspect("Carrier", M, "bf:carrier", "bf:Carrier", "lrmer:E4A1", "carrier"),
    "issuance": Aspect("Issuance", M, "bf:issuance", "bf:Issuance", scheme="issuance"),
    "frequency": Aspect("Frequency", M, "bf:frequency", "bf:Frequency", scheme="frequency"),
    "graphic type": Aspect("Kind", M, "bf:genreForm", "bf:GenreForm", scheme="graphic-type"),
    "support": Aspect("Support", M, "bf:baseMaterial", "bf:BaseMaterial", scheme="support"),
    "colour": Aspect("Colour", M, "bf:colorContent", "bf:ColorContent", scheme="colour"),
    "drawing technique": Aspect(
        "Technique", M, "bf:productionMethod", "bf:ProductionMethod", scheme="drawing-technique"
    ),
    "print technique": Aspect(
        "Technique", M, "bf:productionMethod", "bf:ProductionMethod", scheme="print-technique"
    ),
    "nature": Aspect("Nature", M, "op:nature", "skos:Concept", scheme="nature"),
    "language of agent": Aspect("Language", None, "lrmer:E6A3", "bf:Language", scheme="language"),
    "country": Aspect("Country", None, "op:country", "bf:Place", scheme="country"),
}


def scheme_of(aspect: str) -> str:
    """Returns the code list of a coded aspect. A list's own name stands for itself."""
    return TERMS[aspect].scheme if aspect in TERMS else aspect
