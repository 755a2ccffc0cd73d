"""Properties against arithmetic: however a solid is placed and written, and in spite of flaws."""

import math
import random
import re

import pytest
from pytest import approx

from documents import find, find_all, number, retrieve, text, warnings, xyz
from step_text import ORIGIN, Step, X, Y, Z, real
from turned_parts import TURN, TurnedStep, exact_measures, random_frame, random_profile

PI = math.pi


def properties(service, step, items, reader="auto"):
    step.product("part", items)
    return retrieve(service, step.data(), reader, ["Properties"])


def codes(part):
    return {code.text for code in find_all(part, "Warning/Code")}


def turned_part(seed, forms):
    rng = random.Random(seed)
    profile = random_profile(rng)
    angle = rng.choice([TURN, TURN, TURN, PI, rng.uniform(0.3, 6)])
    frame = rng.choice([[X, Y, Z], random_frame(rng)])
    origin = rng.choice([ORIGIN, [rng.uniform(-900, 900) for _ in range(3)]])
    scale = rng.choice([1, 1, 0.02, 300])
    step = TurnedStep(rng, frame, origin, scale, forms)
    return step, step.turned_faces(profile, angle), exact_measures(profile, angle, frame, origin)


def check_measures(part, exact, scale, error):
    found = find(part, "Properties")
    assert number(found, "Volume") == approx(exact["volume"] * scale ** 3, rel=error, abs=0)
    assert number(found, "Area") == approx(exact["area"] * scale ** 2, rel=error, abs=0)
    for name, values in (("centroid", xyz(found, "Centroid")),
                         ("box", xyz(found, "BoundingBox/Min") + xyz(found, "BoundingBox/Max"))):
        assert [value / scale for value in values] == approx(exact[name], rel=0, abs=20 * error)
    assert [float(value.text) / scale ** 5 for value in find(found, "Inertia")] == approx(
        exact["inertia"], rel=0, abs=error * max(exact["inertia"]))


@pytest.mark.parametrize("forms, error", [
    (["elementary"], 1e-9), (["spline"], 1e-7), (["revolution"], 1e-7),
    (["elementary", "spline", "revolution", "offset"], 1e-7)], ids=str)
def test_measures_do_not_depend_on_place_size_form_or_seams(service, forms, error):
    for seed in range(80):
        step, faces, exact = turned_part(seed, forms)
        part = properties(service, step, [step.solid(faces)])
        assert not warnings(part), seed
        check_measures(part, exact, step.scale, error)


def flip(step, name, pattern=r"\.([TF])\.\);"):
    index = int(name[1:]) - step.first
    step.lines[index] = re.sub(pattern, lambda flag: f".{'TF'[flag[1] == 'T']}.);",
                               step.lines[index])


def references(step, name):
    return re.findall(r"#\d+", step.lines[int(name[1:]) - step.first])[1:]


@pytest.mark.parametrize("flaw", ["sense", "bounds", "face"])
def test_a_face_that_contradicts_its_neighbours_is_overruled(service, flaw):
    """On a closed surface, a wrong flag can describe another sound solid; those are left out."""
    checked = 0
    for seed in range(60):
        step, faces, exact = turned_part(seed, ["elementary"])
        face = step.rng.choice(faces)
        *bounds, surface = references(step, face)
        if re.search("SPHER|TOROID", step.lines[int(surface[1:]) - step.first]) and (
                flaw != "bounds"):
            continue
        for name in {"sense": [face], "bounds": bounds, "face": [face, *bounds]}[flaw]:
            flip(step, name)
        part = properties(service, step, [step.solid(faces)])
        assert codes(part) == {"shape_repaired"}, seed
        check_measures(part, exact, step.scale, 1e-9)
        checked += 1
    assert checked > 20


def test_a_blend_with_the_wrong_sense_does_not_become_the_rest_of_its_ball(service):
    """A rod with a round end."""
    step = Step()
    low, high = step.ring(ORIGIN, 5), step.ring((0, 0, 20), 3)
    cone = step.add(f"CONICAL_SURFACE('',{step.axes(ORIGIN, (0, 0, -1))},5.,"
                    f"{real(math.atan(0.1))})")
    radius = 3 * math.hypot(1, 0.1)
    ball = step.add(f"SPHERICAL_SURFACE('',{step.axes((0, 0, 19.7), X, Y)},{real(radius)})")
    part = properties(service, step, [step.solid([
        step.face([step.bound([(low, False)])], step.plane(ORIGIN), False),
        step.face([step.bound([(low, True)]), step.bound([(high, False)])], cone),
        step.face([step.bound([(high, True)])], ball, False)])])
    height = radius - 0.3
    assert number(part, "Properties/Volume") == approx(
        PI * 20 * (25 + 15 + 9) / 3 + PI * height ** 2 * (3 * radius - height) / 3, rel=1e-9)
    assert codes(part) == {"shape_repaired"}


def drilled_block(step, at=0):
    return step.prism_faces([(0, 0), (10, 0), (10, 20), (0, 20)], 30, at, [(5, 5, 2)])


DRILLED = 30 * (200 - 4 * PI)


@pytest.mark.parametrize("gap", [0, 0.04])
def test_faces_that_share_no_edges_still_give_the_volume(service, gap):
    step = Step()
    faces = [drilled_block(step, gap * (i == 1))[i] for i in range(7)]
    part = properties(service, step, [step.solid(faces)])
    assert number(part, "Properties/Volume") == approx(DRILLED * (1 + gap / 30), rel=1e-9)
    assert "do not share their edges" in warnings(part, "shape_repaired")[0]


def test_coedges_out_of_order_or_reversed_are_followed(service):
    step = Step()
    faces = drilled_block(step)
    loops = [references(step, references(step, face)[0])[0] for face in faces]
    flip(step, references(step, loops[0])[1])
    a, b, c, d = references(step, loops[3])
    step.lines[int(loops[3][1:]) - 1] = f"{loops[3]}=EDGE_LOOP('',({c},{b},{d},{a}));\n"
    part = properties(service, step, [step.solid(faces)])
    assert number(part, "Properties/Volume") == approx(DRILLED, rel=1e-12)
    assert codes(part) == {"shape_repaired"}


def test_a_solid_that_lacks_a_face_says_so(service):
    step = Step()
    part = properties(service, step, [step.solid(step.box_faces((10, 20, 30))[1:])])
    assert [number(part, f"Properties/{name}") for name in ("Volume", "SolidCount", "Area")] == [
        0, 0, approx(2000)]
    assert "would have 6000 mm3" in warnings(part, "shape_invalid")[0]


def test_a_solid_of_no_thickness_says_so(service):
    step = Step()
    rim = step.ring(ORIGIN, 5)
    part = properties(service, step, [step.solid(
        [step.face([step.bound([(rim, up)])], step.plane(ORIGIN), up) for up in (True, False)])])
    assert number(part, "Properties/Volume") == 0
    assert "enclose no volume" in warnings(part, "shape_invalid")[0]


@pytest.mark.parametrize("corner, oriented, volume, solids, flawed", [
    ((7, 15, 5), "F", DRILLED - 1, 1, False), ((7, 15, 0.01), "T", DRILLED - 1, 1, True),
    ((40, 0, 0), "F", DRILLED + 1, 2, True), ((4.5, 4.5, 9), "T", DRILLED + 1, 2, True)],
    ids=["sound", "inside out", "beside the solid", "in the bore"])
def test_a_void_counts_by_where_it_is(service, corner, oriented, volume, solids, flawed):
    step = Step()
    void = step.shell(step.box_faces((1, 1, 1), corner))
    void = step.add(f"ORIENTED_CLOSED_SHELL('',*,{void},.{oriented}.)")
    part = properties(service, step, [step.add(
        f"BREP_WITH_VOIDS('',{step.shell(drilled_block(step))},({void}))")])
    assert number(part, "Properties/Volume") == approx(volume, rel=1e-12)
    assert (number(part, "Properties/SolidCount"), bool(warnings(part))) == (solids, flawed)


def test_a_band_that_winds_round_a_torus_both_ways(service):
    """Between two Villarceau circles. Each parallel has the same fraction of it."""
    step = Step()
    major, minor, apart = 5, 3, 1.1
    edges = []
    for turn in 0, apart:
        c, s = math.cos(turn), math.sin(turn)
        axes = step.axes((-minor * s, minor * c, 0), (-0.6 * c, -0.6 * s, 0.8), (-s, c, 0))
        vertex = step.vertex((-(major + minor) * s, (major + minor) * c, 0))
        circle = step.add(f"CIRCLE('',{axes},{real(major)})")
        edges.append(step.add(f"EDGE_CURVE('',{vertex},{vertex},{circle},.T.)"))
    torus = step.add(f"TOROIDAL_SURFACE('',{step.axes()},{real(major)},{real(minor)})")
    areas = []
    for way in True, False:
        sheet = Step(first=1000)
        sheet.lines += step.lines
        face = sheet.face([sheet.bound([(edges[0], way)]), sheet.bound([(edges[1], not way)])],
                          torus)
        shell = sheet.add(f"OPEN_SHELL('',({face}))")
        part = properties(service, sheet, [sheet.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")])
        areas.append(number(part, "Properties/Area"))
    assert sorted(areas) == approx(
        [TURN * major * minor * angle for angle in (apart, TURN - apart)], rel=1e-9)


@pytest.mark.parametrize("name, volume, height", [
    ("ellipse-dome", 2 / 3 * PI * 32 * 32 * 12, 12),
    ("ball-flat", 4000 * PI / 3 - PI * 16 * 26 / 3, None),
    ("ball-flat-nurbs", 4000 * PI / 3 - PI * 16 * 26 / 3, None),
    ("seam-ball-meridian", 4 / 3 * PI * 0.9 ** 3, 1.8),
    ("torus", 2 * PI ** 2 * 30 * 64, 16),
    ("mitred-rod", 500 * PI, None)])
def test_corpus_solid_on_a_closed_surface(service, corpus, name, volume, height):
    part = retrieve(service, (corpus / "faults" / f"{name}.stp").read_bytes(), "auto",
                    ["Properties"])
    box = find(part, "Properties/BoundingBox")
    assert number(part, "Properties/Volume") == approx(volume, rel=1e-8)
    assert height in (None, approx(number(box, "Max/Z") - number(box, "Min/Z"), rel=1e-9))
    assert text(part, "Source/Reader") == "direct" and not warnings(part)


def test_a_declared_volume_in_a_unit_that_is_defined_as_a_length(service, corpus):
    """The rod is 200 long and 10 thick, in inches."""
    part = retrieve(service, (corpus / "wild/trj2_as1-pe-203.stp").read_bytes(), "auto",
                    ["Properties"])
    (rod,) = [each for each in find_all(part, ".//Part") if text(each, "Name") == "ROD"]
    assert number(rod, "ValidationProperties/DeclaredVolume") == approx(5000 * PI * 25.4 ** 3, 1e-5)
    for name in "Volume", "Area":
        assert number(part, f"ValidationProperties/Declared{name}") == approx(
            number(part, f"Properties/{name}"), rel=1e-3)


def test_both_lobes_of_a_crossed_loop_count(service, corpus):
    """The sides of 10 and 20 are 30 apart, so the lobes are 10 and 20 high."""
    data = (corpus / "damaged/bracket-crossed-loop.stp").read_bytes()
    part = retrieve(service, data, includes=["Properties"])
    assert number(part, "Properties/Area") == approx(50 + 200, rel=1e-9)
    assert codes(part) == {"shape_repaired"}
    assert codes(retrieve(service, data, includes=["Mesh"])) == {"shape_invalid"}
