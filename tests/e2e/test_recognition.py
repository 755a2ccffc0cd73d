"""Features found in bare shapes, against the parameters or the labels that they were made from."""

import random
import re
from math import pi, radians
from pathlib import Path

import pytest

from documents import find, find_all, number, retrieve, stock_import, text, warnings, xyz
from feature_xml import (BAR, BLOCK, BLOCK_VOLUME, along_x, bottom, cylinder, feature, into_top,
                         piece, procedure, profile)
from part_xml import X, Z, axes
from recognizing import accuracy, confusion, face_ids, features_of, plate, rotated
from service import Fault
from step_text import Step
from test_replay import FROM_BAR, FROM_BLOCK, ROUNDED, WHOLE, ends, hole, pocket, slot, turned

RECOGNIZED = ["Shape", "Tolerances", "RecognizedFeatures"]
FLAT = {"Bottom@kind": "flat"}
THROUGH = {"Bottom@kind": "through"}


def holes(count, **sizes):
    return [("round_hole", sizes)] * count


# For a case of test_replay, each feature's kind and sizes.
EXPECTED = {
    "hole, flat": holes(1, Diameter=10, Depth=20, **FLAT),
    "hole, through": holes(1, Diameter=10, Depth=40, **THROUGH),
    "hole, conical": holes(1, Depth=20, **{"Bottom/TipAngle": radians(118)}),
    "hole, corner radius": holes(1, Depth=20, **{"Bottom/CornerRadius": 2}),
    "hole, spherical": holes(1, Depth=20, **{"Bottom/Radius": 13}),
    "hole, taper by diameter": holes(1, Diameter=10, **{"Taper/FinalDiameter": 6}),
    "crossing holes": holes(1, Depth=100, **THROUGH) + holes(1, Depth=40, **THROUGH),
    "counterbore": [("composite_hole", {
        "Diameter": 10, "Depth": 20, ".@form": "counterbore", "HoleSteps/HoleStep/Diameter": 16,
        "HoleSteps/HoleStep/Depth": 5})],
    "countersink": [("composite_hole", {
        "Diameter": 10, ".@form": "countersunk", "HoleSteps/HoleStep/Diameter": 16,
        "HoleSteps/HoleStep/Angle": pi / 2})],
    "pocket, floor radius": [("pocket", {
        "Depth": 10, "Profile/Length": 40, "Profile/Width": 20, "Profile/CornerRadius": 4,
        "Bottom/Radius": 2})],
    "pocket, draft from its floor": [("pocket", {"Profile/Length": 40,
                                                 "Taper/Angle": radians(10)})],
    "pocket, through all": [("pocket", {"Depth": 40, "Profile/Width": 20, **THROUGH})],
    "pocket, hexagon": [("pocket", {"Profile/NumberOfSides": 6,
                                    "Profile/DiameterAcrossFlats": 20})],
    "pocket, outline": [("pocket", {"Depth": 10, "Profile@kind": "closed_path"})],
    "pocket, island": [("pocket", {"Profile/Diameter": 40}),
                       ("boss", {"Height": 10, "Profile/Diameter": 8})],
    "boss, rectangular with a fillet": [
        ("flat_face", {"Depth": 10}),
        ("boss", {"Height": 10, "FilletRadius": 2, "Profile/Length": 40})],
    "slot, right through": [("slot", {"Profile/Width": 10, "Profile/Depth": 10, "Path/Length": 100,
                                      "StartCondition@kind": "open"})],
    "slot, radiused": [("slot", {"Profile/Width": 10, "Path/Length": 50,
                                 "EndCondition@kind": "radiused"})],
    "slot, dovetail": [("slot", {"Profile/Width": 20, "Profile/FirstAngle": radians(60)})],
    "slot, woodruff": [("slot", {"Profile/Width": 10, "Profile/Depth": 10, "Path/Length": 50,
                                 "StartCondition/Radius": 20, "EndCondition@kind": "woodruff"})],
    "slot, vee": [("slot", {"Profile/ProfileAngle": pi / 2, "Path/Length": 50})],
    "step, with a radius": [("step", {"Profile/Radius": 3, "Path/Length": 100})],
    "chamfers that meet": [("chamfer", {"FirstOffset": 3, "Angle": pi / 4})] * 2,
    "chamfer of a hole": holes(1, Depth=20) + [("chamfer", {"FirstOffset": 1})],
    "chamfer that clips a hole": [("chamfer", {"FirstOffset": 4})] + holes(1, Diameter=6, Depth=40),
    "edge round": [("edge_round", {"Radius": 5})] * 2,
    "circular pattern": holes(6, Diameter=4) + [
        ("circular_pattern", {"NumberOfFeatures": 6, "Diameter": 40, "AngularSpacing": pi / 3})],
    "outer round, to a shoulder": [("outer_round", {"Diameter": 30, "Length": 50}),
                                   ("fillet", {"Radius": 2})],
    "groove": [("revolved_profile", {".@form": "groove", "Radius": 16, "Profile/Width": 4})],
    "groove, in a bore": [("revolved_profile", {"Radius": 13})] + holes(1, Diameter=20, Depth=100),
    "flat face": [],
}


def keyway(*ends, z=20, length=30):
    """6 wide and 3 deep, along the bar."""
    return feature("slot", axes((0, 17, z), Z, X), profile("square_u", Width=6, Depth=3),
                   piece("Path", "linear", Length=length), *ends)


def ledge(y, z, id):
    return feature("step", along_x(0, y, z), profile("vee", ProfileAngle=90, TiltAngle=0), id=id)


KEYWAY = {"Profile/Width": 6, "Profile/Depth": 3}
# Features that hide each other's sizes.
COMBINED = {
    "stairs": (BLOCK + ledge(20, 30, "ft1") + ledge(45, 15, "ft2"),
               [("step", {"Profile/FirstLength": 40, "Profile/SecondLength": 10}),
                ("step", {"Profile/FirstLength": 25, "Profile/SecondLength": 15})]),
    "keyway at an end": (BAR + keyway(z=70), [("slot", {**KEYWAY, "Path/Length": 30})]),
    "keyway right along": (BAR + keyway(z=0, length=100),
                           [("slot", {**KEYWAY, "Path/Length": 100})]),
    "keyway in a bore": (
        BAR + feature("round_hole", None, bottom("through"), Diameter=20, id="ft2")
        + feature("slot", axes((0, -13, 0), Z, X), profile("square_u", Width=6, Depth=6)),
        holes(1, Diameter=20) + [("slot", {"Profile/Width": 6, "Path/Length": 100})]),
    "tee slot": (BLOCK + slot(profile("tee", Width=6, CrossBarWidth=14, CrossBarDepth=4), path=""),
                 [("slot", {"Profile/Width": 6, "Profile/Depth": 10, "Profile/CrossBarWidth": 14,
                            "Profile/CrossBarDepth": 4})]),
    "relief at a shoulder": (
        BAR + turned("outer_round", Diameter=20, Length=50)
        + turned("revolved_profile", profile("square_u", Width=2, Depth=1), z=51, Radius=9,
                 id="ft2"),
        [("outer_round", {"Diameter": 20, "Length": 50}),
         ("revolved_profile", {"Profile/Width": 2, "Profile/Depth": 1})]),
    "a point": (BAR + turned("outer_round", piece("Taper", FinalDiameter=0), z=90, Diameter=12,
                             Length=10),
                [("outer_round", {"Diameter": 12, "Length": 10, "Taper/FinalDiameter": 0})]),
    "bosses taller than their pockets": (
        BLOCK + "".join(
            pocket(ROUNDED, place=axes((50, 30, 20 + 20 * way), (0, 0, -way), X), id=f"p{way + 1}")
            + feature("boss", axes((50, 30, 20 + 10 * way), (0, 0, way), X),
                      profile("circular", Diameter=8), Height=15, id=f"b{way + 1}")
            for way in (1, -1)),
        [("flat_face", {"Depth": 5}), ("pocket", {"Depth": 10}), ("boss", {"Height": 15})] * 2),
}


def shape_of(service, content):
    return service.build(procedure(content))[1]


def recognized(service, data, *more, name="part.stp"):
    return retrieve(service, data, includes=[*RECOGNIZED, *more], name=name)


def has(feature, kind, sizes):
    def agrees(path, wanted):
        holder, _, attribute = path.partition("@")
        return any(each.get(attribute) == wanted if attribute
                   else float(each.text) == pytest.approx(wanted, abs=1e-5)
                   for each in find_all(feature, holder))
    return feature.get("kind") == kind and all(agrees(*size) for size in sizes.items())


def assert_features(part, expected):
    left = features_of(part)
    assert {each.get("origin") for each in left} <= {"recognized"}
    for kind, sizes in expected:
        fitting = [each for each in left if has(each, kind, sizes)]
        assert fitting, (kind, sizes)
        left.remove(fitting[0])
    assert [each.get("kind") for each in left] == [] == warnings(part, "not_recognized")


def shuffled(data):
    """With the faces of the shell in another order, and a misleading name on each."""
    def reorder(match):
        faces = re.findall(r"#\d+", match[2])
        random.Random(1).shuffle(faces)
        return match[1] + ",".join(faces) + ")"
    flat = re.sub(r"(CLOSED_SHELL\('',\s*\()([^)]*)\)", reorder, data.decode())
    assert flat != data.decode()
    return flat.replace("ADVANCED_FACE(''", "ADVANCED_FACE('slot'").encode()


@pytest.mark.parametrize("name", EXPECTED)
def test_a_feature_is_found_with_its_sizes_however_the_part_lies(service, name):
    data = shape_of(service, WHOLE[name][0])
    assert_features(recognized(service, data), EXPECTED[name])
    assert_features(recognized(service, rotated(shuffled(data), len(name))), EXPECTED[name])


@pytest.mark.parametrize("name", COMBINED)
@pytest.mark.parametrize("seed", range(3))
def test_combined_features_have_their_whole_sizes_and_make_the_part(service, name, seed):
    content, expected = COMBINED[name]
    part = recognized(service, rotated(shape_of(service, content), seed), "FeatureSolids")
    assert_features(part, expected)
    assert warnings(part) == []


def test_a_woodruff_keyway_has_no_length_but_its_ends(service):
    data = shape_of(service, BAR + keyway(ends("woodruff", Radius=8), length=0))
    expected = [("slot", {**KEYWAY, "Path/Length": 0, "EndCondition/Radius": 8})]
    assert_features(recognized(service, rotated(data, 1)), expected)
    assert warnings(recognized(service, data, "FeatureSolids")) == []


@pytest.mark.parametrize("fmt, name", [("IGES", "part.igs"), ("BREP", "part.brep")])
@pytest.mark.parametrize("case", ["counterbore", "pocket, floor radius", "groove"])
def test_every_format_gives_the_same_features(service, case, fmt, name):
    _, data, _ = service.build(procedure(WHOLE[case][0]), fmt)
    assert_features(recognized(service, data, name=name), EXPECTED[case])


@pytest.mark.parametrize("name",
                         sorted({*FROM_BLOCK, *FROM_BAR} - {"slot, round floor", "protrusion"}))
def test_the_stock_and_the_features_alone_build_the_part(service, name):
    content, volume = WHOLE[name]
    alone = retrieve(service, shape_of(service, content), includes=["RecognizedFeatures"])
    again = retrieve(service, service.build(alone)[1], includes=["Properties"])
    assert number(again, "Properties/Volume") == pytest.approx(volume, abs=0.02)


def test_features_are_recognised_only_on_request(service):
    assert features_of(retrieve(service, shape_of(service, BLOCK + hole()))) == []


def test_the_stock_the_place_and_the_solid_of_a_hole(service):
    part = recognized(service, shape_of(service, BLOCK + hole(place=into_top(30, 20))),
                      "FeatureSolids")
    stock = find(part, "ProceduralShapeRepresentation/BaseShape")
    assert sorted(number(stock, side) for side in ("Length", "Width", "Height")) == [40, 60, 100]
    (found,) = features_of(part)
    assert xyz(found, "Placement/Location") + xyz(found, "Placement/Axis") == [30, 20, 40, 0, 0, -1]
    assert number(found, "Properties/Volume") == pytest.approx(cylinder(10, 20))
    assert len(face_ids(found)) == 2


def test_the_stock_takes_in_only_the_used_part_of_a_torus(service):
    """The head of the screw is a small piece of a large torus."""
    data = Path("/usr/share/opencascade/data/step/screw.step").read_bytes()
    stock = find(recognized(service, data), "ProceduralShapeRepresentation/BaseShape")
    assert stock.get("kind") == "cylinder"
    assert number(stock, "Diameter") == pytest.approx(20, abs=1e-3)
    assert number(stock, "Length") == pytest.approx(42.3, abs=0.01)


def test_the_stock_reaches_a_tip_that_is_on_the_edge_between_two_faces(service, corpus):
    """A tube of radius 10 and length 30 ends in a half sphere, which is two faces."""
    part = recognized(service, (corpus / "wild/footback.stp").read_bytes())
    stock = find(part, "ProceduralShapeRepresentation/BaseShape")
    assert number(stock, "Length") == pytest.approx(30 + 10, abs=1e-3)


def test_like_holes_in_a_grid_are_a_pattern(service):
    *members, grid = features_of(recognized(service, plate(3, 4)))
    assert sorted(number(grid, name) for name in ("NumberOfRows", "NumberOfColumns")) == [3, 4]
    assert sorted(face_ids(grid, "Members")) == sorted(each.get("id") for each in members)


def test_faces_that_close_no_volume_get_no_features(service):
    step = Step()
    sheet = step.add(f"OPEN_SHELL('',({','.join(step.box_faces((10, 20, 30))[1:])}))")
    step.product("sheet", [step.add(f"SHELL_BASED_SURFACE_MODEL('',({sheet}))")])
    part = recognized(service, step.data())
    assert features_of(part) == [] and "enclose no volume" in warnings(part, "not_recognized")[0]


@pytest.fixture(scope="module")
def partly_known(service):
    """A hole, and a slot with ball ends that no rule claims."""
    content, volume = WHOLE["slot, round floor"]
    drilled = hole(bottom("through"), place=into_top(85, 50), Diameter=6, Depth=40, id="ft2")
    return shape_of(service, content + drilled), volume


def the_hole(part):
    (found,) = [each for each in features_of(part) if each.get("kind") == "round_hole"]
    return found


def test_what_is_not_understood_is_listed(service, partly_known):
    part = recognized(service, partly_known[0])
    assert features_of(part) == [the_hole(part)] and warnings(part, "not_recognized")
    left = face_ids(find(part, "ProceduralShapeRepresentation"), "UnclaimedFaces")
    assert len(left) == len(find_all(part, ".//Face")) - 6 - 1


@pytest.mark.parametrize("change, diameter", [
    (lambda found: None, 6),
    (lambda found: setattr(find(found, "Diameter"), "text", "4"), 4),
    (lambda found: setattr(find(found, "Diameter"), "text", "9"), 9),
    (lambda found: found.set("suppressed", "true"), 0),
    (lambda found: found.getparent().remove(found), 0),
])
def test_a_change_keeps_what_was_not_recognised(service, partly_known, change, diameter):
    data, volume = partly_known
    part = recognized(service, data)
    change(the_hole(part))
    found = stock_import(service.build(part, replay=True)[1])
    assert found["valid"] and found["volume"] == pytest.approx(volume - cylinder(diameter, 40))


def test_a_change_finds_faces_whose_ids_have_no_plain_number(service, partly_known):
    data, volume = partly_known
    part = recognized(service, data)
    for element in part.iter():
        for name in ("id", "ref"):
            if re.fullmatch(r"f\d+", element.get(name, "")):
                element.set(name, element.get(name) + "_x")
    find(the_hole(part), "Diameter").text = "4"
    found = stock_import(service.build(part, replay=True)[1])
    assert found["valid"] and found["volume"] == pytest.approx(volume - cylinder(4, 40))


def test_a_part_that_is_partly_known_keeps_its_stock(service, partly_known):
    part = recognized(service, partly_known[0])
    find(part, "ProceduralShapeRepresentation/BaseShape/Width").text = "120"
    with pytest.raises(Fault, match="BaseShape cannot be changed"):
        service.build(part, replay=True)


def test_building_from_features_alone_says_what_is_missing(service, partly_known):
    alone = retrieve(service, partly_known[0], includes=["RecognizedFeatures"])
    _, data, (warning,) = service.build(alone)
    assert "UnclaimedFaces" in text(warning, "Message")
    assert stock_import(data)["volume"] == pytest.approx(BLOCK_VOLUME - cylinder(6, 40))


def test_features_that_miss_the_shape_do_not_replace_it(service):
    content, volume = WHOLE["protrusion"]
    _, data, _ = service.build(recognized(service, shape_of(service, content)), replay=True)
    assert stock_import(data)["volume"] == pytest.approx(volume)
    _, _, (warning,) = service.build(recognized(service, shape_of(service, content)), "AP224")
    assert text(warning, "Code") == "not_recognized"


def test_a_part_that_is_wholly_known_is_built_from_its_stock(service):
    part = recognized(service, shape_of(service, BLOCK + hole()))
    find(the_hole(part), "Diameter").text = "8"
    find(part, "ProceduralShapeRepresentation/BaseShape/Width").text = "120"
    _, data, said = service.build(part, replay=True)
    assert said == []
    assert stock_import(data)["volume"] == pytest.approx(1.2 * BLOCK_VOLUME - cylinder(8, 20))


@pytest.mark.parametrize("is_rotated", [False, True])
def test_mfcad_faces_get_their_labels(service, corpus, is_rotated):
    pairs = confusion(service, corpus / "mfcad", is_rotated)
    assert pairs.total() > 3000 and accuracy(pairs) >= 0.97


@pytest.mark.parametrize("name", ["ap224_995288709.stp", "ap224_995315479.stp"])
def test_the_bare_shape_has_what_the_file_declares(service, corpus, name):
    sizes = {"round_hole": ["Diameter", "Depth", "Bottom/TipAngle"], "chamfer": ["FirstOffset"],
             "pocket": ["Depth", "Profile/CornerRadius"], "edge_round": ["Radius"]}
    declared = retrieve(service, (corpus / "ap224" / name).read_bytes())
    bare = service.build(retrieve(service, (corpus / "ap224" / name).read_bytes(),
                                  includes=["Shape"]))[1]
    owners = {face: each for each in features_of(recognized(service, bare))
              for face in face_ids(each)}
    wanted = [each for each in features_of(declared) if each.get("kind") in sizes]
    assert len(wanted) >= 6
    for each in wanted:
        (found,) = {owners[face] for face in face_ids(each)}
        assert found.get("kind") == each.get("kind")
        for path in sizes[each.get("kind")]:
            if text(each, path):
                assert number(found, path) == pytest.approx(number(each, path), abs=2e-3), path


@pytest.mark.parametrize("name", ["ctc_01_asme1_ap242-e1", "ctc_02_asme1_ap242-e2",
                                  "ctc_03_asme1_ap242-e2", "ftc_06_asme1_ap242-e1",
                                  "ftc_08_asme1_ap242-e1", "ftc_10_asme1_ap242-e2"])
def test_a_diameter_on_a_hole_is_tied_to_it_and_agrees(service, corpus, name):
    part = recognized(service, (corpus / "nist" / f"nist_{name}.stp").read_bytes())
    bores = {face.get("id") for face in find_all(part, ".//Face")
             if find_all(face, "FaceGeometry/CylindricalSurface")
             and text(face, "SameSense") == "false"}
    owners = {face: each for each in features_of(part) for face in face_ids(each)
              if each.get("kind").endswith("hole")}
    checked = 0
    for size in find_all(part, "Tolerances/Dimension"):
        on = face_ids(size, "AppliesTo")
        for found in {owners[face] for face in on if face in bores and face in owners
                      and text(size, "Name") == "diameter" and text(size, "Notation") != "⌀"}:
            nominal = float(text(size, "Nominal") or 0)
            low, high = (float(text(size, f"{end}Limit")
                               or nominal + float(text(size, f"{end}Bound") or 0))
                         for end in ("Lower", "Upper"))
            assert found.get("id") in on
            assert any(low - 2e-3 <= float(each.text) <= high + 2e-3
                       for each in find_all(found, ".//Diameter")), size.get("id")
            checked += 1
    assert checked >= 2


@pytest.mark.parametrize("name", ["bracket-all-nurbs.stp", "bracket-loose-faces.igs"])
def test_a_part_saved_as_splines_or_loose_faces_has_the_features_of_the_sound_one(
        service, corpus, name):
    def summary(file):
        part = recognized(service, (corpus / "damaged" / file).read_bytes(), name=file)
        return sorted((each.get("kind"), round(float(text(each, "Diameter") or 0), 3))
                      for each in features_of(part))
    assert summary(name) == summary("bracket-sound.stp") != []


def test_declared_features_stay_and_only_other_faces_are_recognised(service, corpus):
    data = (corpus / "ap224" / "ap224_995315479.stp").read_bytes()
    both = features_of(recognized(service, data, "Features"))
    assert [each.get("id") for each in both if each.get("origin") == "declared"] == [
        each.get("id") for each in features_of(retrieve(service, data))]
    assert [each for each in both if each.get("origin") == "recognized"] == []
