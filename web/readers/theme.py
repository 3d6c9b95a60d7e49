"""Serves the library's colours, icon and logo.

They are separate files, because the Content-Security-Policy allows no inline style.
"""

from colorsys import hls_to_rgb, rgb_to_hls
from functools import lru_cache

from flask import Blueprint, Response, send_file
from werkzeug.exceptions import NotFound

from operum.web.http.negotiation import answer
from operum.web.site import catalogue, settings

_DEFAULT_COLOUR = "#7a1f2b"
# These are the backgrounds in site.css that have the least contrast with their scheme's text.
LIGHT_PANEL = "#f1eee7"
DARK_PANEL = "#26262a"
# WCAG asks for 4.5 to 1. A little more keeps thin serif type easy to read.
_CONTRAST = 5.5
_STEPS = 100

_LOGO_TYPES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
    ".avif": "image/avif",
}
# Drawing programs write styles into an SVG file, so styles are allowed. Scripts are not.
IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"

blueprint = Blueprint("theme", __name__)


@blueprint.get("/theme/colours.css")
def colours() -> Response:
    return answer(_stylesheet(_colour()), "text/css")


@blueprint.get("/theme/icon.svg")
def icon() -> Response:
    colour = _colour()
    ring = _text_colour_on(colour)
    return answer(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
        f'<rect width="32" height="32" rx="6" fill="{colour}"/>'
        f'<circle cx="16" cy="16" r="8" fill="none" stroke="{ring}" stroke-width="4"/>'
        "</svg>",
        "image/svg+xml",
    )


@blueprint.get("/theme/logo")
def logo() -> Response:
    file = (catalogue().folder / settings().site.logo).absolute()
    media_type = _LOGO_TYPES.get(file.suffix.lower())
    if not media_type or not file.is_file():
        raise NotFound()
    response = send_file(file, media_type)
    response.headers["Content-Security-Policy"] = IMAGE_POLICY
    return response


def _colour() -> str:
    return settings().site.colour or _DEFAULT_COLOUR


@lru_cache(maxsize=2)
def _stylesheet(colour: str) -> str:
    return (
        f":root {{ --brand: {colour}; --on-brand: {_text_colour_on(colour)};"
        f" --accent: {_legible(colour, LIGHT_PANEL, 0)}; }}\n"
        "@media screen and (prefers-color-scheme: dark) {"
        f" :root {{ --accent: {_legible(colour, DARK_PANEL, 1)}; }} }}\n"
    )


def _channels(colour: str) -> list[float]:
    return [channel / 255 for channel in bytes.fromhex(colour[1:])]


def _luminance(colour: str) -> float:
    red, green, blue = (
        channel / 12.92 if channel <= 0.04045 else ((channel + 0.055) / 1.055) ** 2.4
        for channel in _channels(colour)
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def contrast(first: str, second: str) -> float:
    """Returns the contrast ratio of two colours, as WCAG defines it."""
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def _text_colour_on(colour: str) -> str:
    """Chooses black or white. One of them has a contrast of at least 4.58 to 1 on any colour."""
    return max(("#ffffff", "#000000"), key=lambda ink: contrast(ink, colour))


def _legible(colour: str, background: str, towards: float) -> str:
    """Makes a colour just dark or light enough for text on the background, and keeps its hue.

    `towards` is 0 to make it darker and 1 to make it lighter.
    """
    hue, lightness, saturation = rgb_to_hls(*_channels(colour))
    for step in range(_STEPS + 1):
        channels = hls_to_rgb(hue, lightness + (towards - lightness) * step / _STEPS, saturation)
        colour = "#" + bytes(round(255 * channel) for channel in channels).hex()
        if contrast(colour, background) >= _CONTRAST:
            break
    return colour
