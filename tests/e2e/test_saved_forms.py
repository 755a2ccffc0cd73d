"""However a file was saved, packed or split, it gives the document that the clean one does."""

import gzip
import math
import re

import pytest
from pytest import approx

from assembly_files import assembly, wrapped, zipped
from documents import (READERS, WHOLE, canonical, find, find_all, number, retrieve, text, warnings,
                       xyz)
from service import Fault
from step_text import L_OUTLINE, ORIGIN, Step, box_file

both_readers = pytest.mark.parametrize("reader", READERS)
BOX = box_file().data()
BOX_VOLUME = 10 * 20 * 30
STRING = rb"'(?:[^']|'')*'"


def bracket():
    step = Step()
    solid = step.solid(step.prism_faces(L_OUTLINE, 12.5, holes=[(10, 10, 3.25)]), "Body")
    step.paint(solid, (0.9, 0.45, 0.1))
    part = step.product("Größe 한글 it''s /* no comment */ #1=(;", [solid],
                        step.context("INCH", True))
    target = step.axes((1e-3, -2.5, 160))
    step.place(step.product("Top", [target]), part, target, "First Use")
    return step.data()


def between_tokens(data, filler):
    tokens = re.findall(STRING + rb"|[\w.#+-]+|\S", data)
    return filler + filler.join(tokens) + filler


def lower_case(data):
    """The strings stay as they are."""
    return re.sub(STRING + rb"|([^']+)", lambda m: m[0].lower() if m[1] else m[0], data)


def encoded(encoding, mark="\ufeff"):
    return lambda data: (mark + data.decode()).encode(encoding)


TEXT_FORMS = {
    "bom": encoded("utf-8"), "utf-16-le": encoded("utf-16-le"), "utf-16-be": encoded("utf-16-be"),
    "utf-16 with no mark": encoded("utf-16-le", ""), "utf-32": encoded("utf-32-be"),
    "cr": lambda data: data.replace(b"\n", b"\r"),
    "crlf": lambda data: data.replace(b"\n", b"\r\n"),
    "no line ends": lambda data: data.replace(b"\n", b""),
    "blank lines at the end": lambda data: data + b"\n   \n\r\n",
    "ctrl-z": lambda data: data + b"\x1a", "nuls": lambda data: data + bytes(513),
    "gzip": gzip.compress, "zip": lambda data: zipped({"Folder/INNER.DAT": data}),
    "gzip in zip": lambda data: zipped({"inner.gz": gzip.compress(data)})}
STEP_FORMS = {
    **TEXT_FORMS,
    **{f"wrapped at {n}": lambda data, n=n: wrapped(data, n) for n in (1, 7, 72)},
    "comments": lambda data: between_tokens(data, b"/* it's #1=A(); * / \" **/"),
    "blanks": lambda data: between_tokens(data, b" \t"),
    "lower case": lower_case,
    "all at once": lambda data: gzip.compress(
        b"\xef\xbb\xbf" + wrapped(between_tokens(lower_case(data), b"/*'*/"), 13) + b"\x1a\0\0")}


@both_readers
@pytest.mark.parametrize("form", STEP_FORMS)
def test_a_saved_step_file(service, reader, form):
    clean = retrieve(service, bracket(), reader)
    assert text(clean, "Occurrence/Part/Name") == "Größe 한글 it's /* no comment */ #1=(;"
    assert canonical(retrieve(service, STEP_FORMS[form](bracket()), reader)) == canonical(clean)


@both_readers
@pytest.mark.parametrize("name, pack", [
    ("BOX.STEP", bytes), ("box.igs", bytes), ("box.sldprt", bytes), ("box", bytes),
    ("box.zip", bytes), ("box.stpZ", gzip.compress), ("box.stp", gzip.compress),
    ("box.stpZ", TEXT_FORMS["zip"])])
def test_the_extension_does_not_matter(service, reader, name, pack):
    assert (canonical(retrieve(service, pack(BOX), reader, name=name))
            == canonical(retrieve(service, BOX, reader)))


@both_readers
@pytest.mark.parametrize("width", [3, 80])
@pytest.mark.parametrize("written, name", [
    (r"Gr\X\F6\X\DFe", "Größe"), (r"Gr\S\v\S\_e", "Größe"), (r"\PE\\S\0", "А"),
    (r"\X2\BE0CB798D0B7\X0\ 1", "브래킷 1"), (r"\X2\D840DC0B\X0\.", "\U0002000B."),
    (r"\X4\0002000B000000E9\X0\.", "\U0002000Bé."), (r"a\\b", "a\\b"), ("支架 <&>", "支架 <&>")])
def test_escapes_and_raw_utf8(service, reader, written, name, width):
    part = retrieve(service, wrapped(box_file(written).data(), width), reader)
    assert text(part, "Name") == name and not warnings(part)


@both_readers
@pytest.mark.parametrize("encoding, name", [
    ("CP949", "브래킷 고정판"), ("CP932", "表示ソケット"), ("GBK", "支架底板零件"),
    ("CP1252", "Gehäuse Größe")])
def test_a_code_page_is_guessed_or_named(service, reader, encoding, name):
    """In CP932, the second bytes of 表 and ソ are backslashes."""
    step = box_file(name)
    clean = retrieve(service, step.data(), reader)
    assert text(clean, "Name") == name
    for data in step.text().encode(encoding), wrapped(step.text().encode(encoding), 5):
        guessed = retrieve(service, data, reader)
        assert len(warnings(guessed)) == len(warnings(guessed, "encoding_guessed")) == 1
        assert canonical(guessed, ["Source/FileName", "Warning"]) == canonical(clean)
        named = retrieve(service, data, reader, more=f"<Encoding>{encoding}</Encoding>")
        assert canonical(named) == canonical(clean)


def iges(comma=",", end=";", declared=True, remark="", unit=(2, "MM"), name="plate"):
    """One plane face, 10 by 20 units, as a B-spline surface."""
    def string(value):
        return f"{len(value.encode())}H{value}" if value else ""

    def lines(values, width):
        packed = [""]
        for i, value in enumerate(values):
            word = f"{value}{end if i + 1 == len(values) else comma}"
            packed += [""] * (len((packed[-1] + word).encode()) > width)
            packed[-1] += word
        return packed[:-1] + [(packed[-1] + remark)[:width]]

    header = lines([
        string(comma * declared), string(end * declared), *[string(name)] * 4, 32, 38, 6, 308,
        15, string(name), 1.0, unit[0], string(unit[1]), 1, 1.0, string("20260101.000000"),
        "1.E-7", 100.0, "", "", 11, 0], 72)
    knots = [0.0, 0.0, 1.0, 1.0]
    corners = [float(c) for y in (0, 20) for x in (0, 10) for c in (x, y, 0)]
    surface = lines([128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *knots, *knots, *[1.0] * 4, *corners,
                     0.0, 1.0, 0.0, 1.0], 64)
    directory = [[128, 1, 0, 0, 0, 0, 0, 0, "00000000"],
                 [128, 0, 0, len(surface), 0, "", "", "", 0]]
    sections = {"S": [""], "G": header, "D": ["".join(f"{f:>8}" for f in d) for d in directory],
                "P": [f"{line:64}{1:8}" for line in surface]}
    sections["T"] = ["".join(f"{letter}{len(rows):7}" for letter, rows in sections.items())]
    return b"".join(row.encode().ljust(72) + f"{letter}{i:7}\n".encode()
                    for letter, rows in sections.items() for i, row in enumerate(rows, 1))


IGES_FORMS = {
    **{name: form(iges()) for name, form in TEXT_FORMS.items()},
    "defaulted delimiters": iges(declared=False), "other delimiters": iges("/", "#"),
    "comments": iges(remark=" a note, 3H; 1,2;")}


@pytest.mark.parametrize("form", IGES_FORMS)
def test_a_saved_iges_file(service, form):
    clean = retrieve(service, iges(), includes=WHOLE, name="plate.igs")
    assert number(clean, "Properties/Area") == approx(200)
    saved = retrieve(service, IGES_FORMS[form], includes=WHOLE, name="plate.igs")
    assert canonical(saved) == canonical(clean)


@pytest.mark.parametrize("encoding, name", [
    ("CP1252", "Größe"), ("CP1252", "Übergröße"), ("CP949", "판"), ("CP949", "고정판")])
def test_iges_saved_in_a_code_page_with_its_counts_unchanged(service, encoding, name):
    """A count that is three too large ends at the next comma, and would shift the unit."""
    clean = retrieve(service, iges(name=name))
    assert text(clean, "Name") == name
    saved = retrieve(service, iges(name=name).decode().encode(encoding),
                     more=f"<Encoding>{encoding}</Encoding>")
    assert canonical(saved) == canonical(clean)


@pytest.mark.parametrize("flag, name, millimetres", [
    (1, "IN", 25.4), (1, "INCH", 25.4), (2, "MM", 1), (3, "CM", 10), (3, "INCH", 25.4),
    (4, "FT", 304.8), (5, "MI", 1609344), (6, "M", 1e3), (7, "KM", 1e6), (8, "MIL", 0.0254),
    (9, "UM", 1e-3), (10, "CM", 10), (11, "UIN", 25.4e-6)])
def test_iges_in_any_unit(service, flag, name, millimetres):
    part = retrieve(service, iges(unit=(flag, name)), includes=WHOLE)
    assert number(part, "Source/LengthUnit/Factor") == approx(millimetres)
    assert number(part, "Properties/Area") == approx(200 * millimetres ** 2, rel=1e-9, abs=0)


def nested(to_sub="sub.stp", to_box="box.stp", at=("top.stp", "sub.stp", "box.stp")):
    """Three boxes: two in a subassembly, and one beside it."""
    return dict(zip(at, [assembly("top", [(to_sub, (0, 0, 100)), (to_box, ORIGIN)]),
                         assembly("sub", [(to_box, ORIGIN), (to_box, (50, 0, 0))]), BOX]))


def read_zip(service, files, reader):
    return retrieve(service, zipped(files), reader, WHOLE, name="delivery.zip")


@both_readers
def test_a_file_that_is_used_again_is_one_part(service, reader):
    part = read_zip(service, nested(), reader)
    assert [text(p, "Name") for p in [part, *find_all(part, ".//Part")]] == ["top", "sub", "box"]
    assert len(find_all(part, ".//PartRef")) == 2 and not warnings(part)
    assert number(part, "Properties/Volume") == approx(3 * BOX_VOLUME)
    assert xyz(part, "Properties/Centroid") == approx([5 + 50 / 3, 10, 15 + 200 / 3])


@both_readers
@pytest.mark.parametrize("files", [
    dict(reversed(nested().items())),
    nested(at=("job/top.stp", "job/a/sub.stp", "job/b/c/box.stp")),
    nested("SUB.STP", "Box.Stp"), nested(at=("TOP.STP", "Sub.stp", "BOX.STP")),
    nested(r"C:\Work\Job 7\sub.stp", r"\\server\share\box.stp"),
    nested(r"a\sub.stp", r"..\parts\box.stp", ("top.stp", r"a\sub.stp", r"parts\box.stp")),
    nested(to_box="브래킷.stp", at=("top.stp", "sub.stp", "브래킷.stp")),
    {name + ".gz": gzip.compress(encoded("utf-16-le")(data)) for name, data in nested().items()}],
    ids=["order", "folders", "case of references", "case of files", "windows paths",
         "windows folders", "korean", "packed again"])
def test_the_layout_of_a_zip_changes_nothing_not_even_ids(service, reader, files):
    assert (canonical(read_zip(service, files, reader))
            == canonical(read_zip(service, nested(), reader)))


@both_readers
def test_each_file_has_its_own_unit_and_ids(service, reader):
    part = read_zip(service, {
        "top.stp": assembly("top", [("in.stp", (1, 0, 0)), ("cm.stp", (0, 0, -1))], "$"),
        "in.stp": box_file("in", "INCH").data(), "cm.stp": box_file("cm", "CENTI").data()}, reader)
    assert number(part, "Properties/Volume") == approx(BOX_VOLUME * (25.4 ** 3 + 10 ** 3))
    assert xyz(part, "Properties/BoundingBox/Min") == approx([0, 0, -1000], abs=1e-4)
    assert xyz(part, "Properties/BoundingBox/Max") == approx([1254, 508, 762], abs=1e-4)
    solid = box_file().text().partition("=MANIFOLD_SOLID_BREP")[0].rpartition("#")[2]
    assert [s.get("id") for s in find_all(part, ".//SolidModel")] == [f"s{solid}.1", f"s{solid}.2"]


@both_readers
def test_a_missing_file_is_named_and_never_read_from_the_servers_disk(service, reader, tmp_path):
    (tmp_path / "lid.stp").write_bytes(BOX)
    top = assembly("top", [("box.stp", ORIGIN), (str(tmp_path / "lid.stp"), ORIGIN)])
    part = read_zip(service, {"top.stp": top, "box.stp": BOX}, reader)
    (message,) = warnings(part, "missing_file")
    assert "lid.stp" in message and number(part, "Properties/Volume") == approx(BOX_VOLUME)
    with pytest.raises(Fault, match="missing_file.*box.stp"):
        retrieve(service, top, reader)


@both_readers
def test_a_cycle_of_files_is_a_fault(service, reader):
    with pytest.raises(Fault, match="malformed_file.*cycle"):
        read_zip(service, {**nested(), "box.stp": assembly("box", [("sub.stp", ORIGIN)])}, reader)


def unit_vector(vector):
    return [value / math.hypot(*vector) for value in vector]


def written_uses(folder, name):
    """The file, origin, z and x of each usage, from the text of CATIA's inch assemblies."""
    entities = dict(re.findall(r"^#(\d+)=(.*);", (folder / name).read_text(), re.MULTILINE))

    def refs(entity):
        return re.findall(r"#(\d+)", entities[entity])

    def each(kind):
        return [refs(entity) for entity, body in entities.items() if body.startswith(kind + "(")]

    def axes(entity):
        at, z, x = ([float(v) for v in re.search(r",\((.*?)\)", entities[r])[1].split(",")]
                    for r in refs(entity))
        return [25.4 * value for value in at] + unit_vector(z) + unit_vector(x)

    files = {definition: entities[document].split("'")[1]
             for document, definition in each("APPLIED_DOCUMENT_REFERENCE")}
    for relationship, shape in each("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"):
        source, target = refs(refs(relationship)[2])
        assert axes(source) == approx([0, 0, 0, 0, 0, 1, 1, 0, 0])
        (usage,) = refs(shape)
        yield usage, files[refs(usage)[1]], axes(target)


@both_readers
def test_an_assembly_in_thirteen_files(service, corpus, reader):
    folder = corpus / "cax-if" / "s1-c5-214"
    rows = [line.split("\t") for line in (corpus / "expected.tsv").read_text().splitlines()]
    volumes = {row[0].split("/")[-1]: float(row[2]) for row in rows if "/s1-c5-214/" in row[0]}
    # Stock gives one face of this part the rest of its sphere, whose radius is 60.
    volumes["HEAD_BACK.stp"] = 4 / 3 * math.pi * 60 ** 3 - volumes["HEAD_BACK.stp"]
    root = read_zip(service, {path.name: path.read_bytes() for path in folder.iterdir()}, reader)
    parts = {part.get("id"): part for part in find_all(root, ".//Part")}

    def checked_volume(part, name):
        occurrences = {o.get("id").partition(".")[0]: o for o in find_all(part, "Occurrence")}
        volume = volumes[name]
        for usage, file, placement in written_uses(folder, name):
            occurrence = occurrences.pop(f"o{usage}")
            assert [value for vector in ("Location", "Axis", "RefDirection")
                    for value in xyz(occurrence, f"Placement/{vector}")] == approx(placement)
            (child,) = find_all(occurrence, "Part") or [
                parts[find(occurrence, "PartRef").get("ref")]]
            volume += checked_volume(child, file)
        assert not occurrences
        return volume

    assert number(root, "Properties/Volume") == approx(checked_volume(root, "s1-c5-214.stp"), 1e-4)
    assert len(parts) == 12 and not warnings(root, "missing_file")
