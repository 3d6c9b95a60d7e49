"""Compresses answers with gzip for clients that ask for it."""

from collections.abc import Iterable, Iterator

from flask import Response, request
from isal import isal_zlib

# A shorter answer fits in one packet anyway.
_MIN_BYTES = 256
_GZIP_WBITS = 31
_TEXT_ENDINGS = ("json", "xml", "javascript", "n-triples", "n-quads", "trig")


def compress_response(response: Response) -> Response:
    kind = response.mimetype or ""
    is_text = kind.startswith("text/") or kind.endswith(_TEXT_ENDINGS)
    is_short = response.content_length is not None and response.content_length < _MIN_BYTES
    if not is_text or is_short or response.content_encoding:
        return response
    response.vary.add("Accept-Encoding")
    # A range counts the bytes of the uncompressed file.
    if "Range" in request.headers or not _prefers_gzip():
        return response
    # The ETag becomes weak, because the bytes change. `If-None-Match` still matches it.
    if tag := response.get_etag()[0]:
        response.set_etag(tag, weak=True)
    if response.status_code == 304:
        return response
    response.content_encoding = "gzip"
    response.headers.remove("Accept-Ranges")
    if response.is_sequence:
        response.set_data(isal_zlib.compress(response.get_data(), wbits=_GZIP_WBITS))
    else:
        if close := getattr(response.response, "close", None):
            response.call_on_close(close)
        response.response = _streamed(response.iter_encoded())
        response.direct_passthrough = False
        response.headers.remove("Content-Length")
    return response


def _prefers_gzip() -> bool:
    accepted = request.accept_encodings
    return accepted["gzip"] > 0 and accepted["gzip"] >= accepted["identity"]


def _streamed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = isal_zlib.compressobj(wbits=_GZIP_WBITS)
    yield from filter(None, map(compressor.compress, chunks))
    yield compressor.flush()
