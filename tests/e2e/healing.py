"""Calls HealPart, and reads its report."""

import base64
from typing import NamedTuple

from lxml import etree

from documents import schema
from service import NS, WSC, Service


class Healed(NamedTuple):
    data: bytes
    report: etree._Element


class Note(NamedTuple):
    step: int
    kind: str
    ids: list[str]
    message: str
    moved: float


class Summary(NamedTuple):
    verdict: str
    valid: bool
    solids: int
    faces: int
    volume: float
    area: float
    size: int
    defects: dict[str, int]  # of the checks that found errors


def heal(service: Service, data: bytes, options_xml: str = "") -> Healed:
    """The file, and the HealReport, checked against the schema."""
    response = service.call(f'<HealPartRequest xmlns="{WSC}"><FileName>part</FileName>'
                            f"<Contents>{base64.b64encode(data).decode()}</Contents>"
                            f"<Options>{options_xml}</Options></HealPartRequest>")
    schema().assertValid(response)
    return Healed(base64.b64decode(response.findtext("w:Contents", "", NS)),
                  response.find("w:HealReport", NS))


def notes(report: etree._Element, outcome: str, kind: str | None = None) -> list[Note]:
    """outcome is Change, Undone, Unrepaired or NotCarried."""
    return [Note(int(note.get("step")), note.get("kind"),
                 [each.text for each in note.findall("w:EntityId", NS)],
                 note.findtext("w:Message", "", NS), float(note.findtext("w:Moved", "0", NS)))
            for note in report.findall(f"w:{outcome}", NS) if kind in (None, note.get("kind"))]


def changes(report: etree._Element, kind: str | None = None) -> list[Note]:
    return notes(report, "Change", kind)


def undone(report: etree._Element) -> list[Note]:
    return notes(report, "Undone")


def unrepaired(report: etree._Element, kind: str | None = None) -> list[Note]:
    return notes(report, "Unrepaired", kind)


def _summary(element: etree._Element) -> Summary:
    def text(name: str) -> str:
        return element.findtext(f"w:{name}", "", NS)
    errors = element.findall("w:Check[@severity='error']", NS)
    return Summary(text("Verdict"), text("Valid") == "true", int(text("SolidCount")),
                   int(text("FaceCount")), float(text("Volume")), float(text("Area")),
                   int(text("FileSize")),
                   {each.get("name"): int(each.get("count")) for each in errors
                    if each.get("count") != "0"})


def before(report: etree._Element) -> Summary:
    return _summary(report.find("w:Before", NS))


def after(report: etree._Element) -> Summary:
    return _summary(report.find("w:After", NS))
