"""Tells a chart that shows data from one that is blank, or has only axes and text."""

import base64
import struct
import zlib

from support import outputs

_BYTES_PER_PIXEL = {2: 3, 6: 4}  # by PNG colour type: RGB, and RGB with alpha


def pictures(book):
    found = [output.get("data", {}).get("image/png") for output in outputs(book)]
    return [base64.b64decode(picture) for picture in found if picture]


def coloured_marks(png):
    """Counts pixels at which a strong colour starts, ends or lies. Only the data has colour.

    PNG stores a pixel's difference from its neighbours, for each channel alike. Red and blue
    therefore stay equal wherever all is grey, and the differences need not be undone.
    """
    width, _, _, colour_type = struct.unpack(">IIBB", png[16:26])
    step = _BYTES_PER_PIXEL[colour_type]
    packed, at = b"", 8
    while at < len(png):
        length, kind = struct.unpack(">I4s", png[at : at + 8])
        if kind == b"IDAT":
            packed += png[at + 8 : at + 8 + length]
        at += length + 12
    data = zlib.decompress(packed)
    row_bytes = 1 + width * step
    marks = 0
    for start in range(0, len(data), row_bytes):
        row = data[start + 1 : start + row_bytes]
        pairs = zip(row[0::step], row[2::step], strict=True)
        marks += sum(40 < (red - blue) % 256 < 216 for red, blue in pairs if red != blue)
    return marks
