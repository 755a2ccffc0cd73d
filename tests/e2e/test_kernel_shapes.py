"""The kernel's shapes of a model, written as BREP and judged by stock Open CASCADE."""

import math

import pytest
from pytest import approx

from documents import find_all, number, retrieve, stock_import, text, warnings
from step_text import ORIGIN, Step, X, Z, real
from test_properties import codes as codes_of, turned_part

PI = math.pi


def built(service, data):
    """The BREP file, what stock finds in it, and the codes of the warnings."""
    _, contents, said = service.build(retrieve(service, data), "BREP")
    return contents, stock_import(contents, "brep"), {text(each, "Code") for each in said}


def check(service, data, volume, error=1e-6, warned=()):
    _, found, codes = built(service, data)
    assert (found["valid"], found["solids"], codes) == (True, 1, {"not_carried", *warned})
    assert found["volume"] == approx(volume, rel=error)


def file_of(step, items):
    step.product("part", items)
    return step.data()


@pytest.mark.parametrize("seed", range(12))
def test_a_turned_part_is_valid_wherever_its_seams_and_poles_are(service, seed):
    step, faces, exact = turned_part(seed, ["elementary"])
    check(service, file_of(step, [step.solid(faces)]), exact["volume"] * step.scale ** 3, 1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_a_turned_part_of_mixed_surfaces_is_valid(service, seed):
    """Stock's integrals step over the knots of these B-splines, so the service measures."""
    step, faces, exact = turned_part(seed, ["elementary", "spline", "revolution", "offset"])
    contents, found, codes = built(service, file_of(step, [step.solid(faces)]))
    assert (found["valid"], codes) == (True, {"not_carried"})
    back = retrieve(service, contents, includes=["Properties"], name="part.brep")
    assert number(back, "Properties/Volume") == approx(exact["volume"] * step.scale ** 3, rel=1e-6)


@pytest.mark.parametrize("name, volume", [
    ("ellipse-dome", 2 / 3 * PI * 32 * 32 * 12),
    ("ball-flat", 4000 * PI / 3 - PI * 16 * 26 / 3),
    ("ball-flat-nurbs", 4000 * PI / 3 - PI * 16 * 26 / 3),
    ("seam-ball-meridian", 4 / 3 * PI * 0.9 ** 3),
    ("torus", 2 * PI ** 2 * 30 * 64),
    ("mitred-rod", 500 * PI)])
def test_corpus_solid_on_a_closed_surface(service, corpus, name, volume):
    check(service, (corpus / "faults" / f"{name}.stp").read_bytes(), volume, 1e-4)


@pytest.mark.parametrize("name", ["faults/horn-fillet.stp", "cax-if/s1-c5-214/HEAD_BACK.stp",
                                  "faults/0049_control_arm.step"])
def test_stock_finds_the_volume_that_properties_give(service, corpus, name):
    data = (corpus / name).read_bytes()
    part = retrieve(service, data, includes=["Properties"])
    check(service, data, number(part, "Properties/Volume"), 1e-4, codes_of(part))


def test_a_seam_goes_through_holes_that_leave_it_no_way_past(service):
    """Two windows of 200 degrees, one above the other, in a tube of radius 5."""
    step = Step()

    def window(first, low):
        angles = first, first + math.radians(200)
        spots = {(a, z): (5 * math.cos(a), 5 * math.sin(a), z)
                 for a in angles for z in (low, low + 2)}
        a, b, c, d = (step.vertex(spot) for spot in spots.values())
        up = [step.line(spots[angle, low], spots[angle, low + 2]) for angle in angles]
        arcs = [step.add(f"CIRCLE('',{step.axes((0, 0, z))},5.)") for z in (low, low + 2)]
        return step.bound([(step.add(f"EDGE_CURVE('',{start},{end},{curve},.T.)"), way)
                           for start, end, curve, way in (
                               (a, b, up[0], True), (b, d, arcs[1], True),
                               (c, d, up[1], False), (a, c, arcs[0], False))], False)

    rims = [step.bound([(step.ring((0, 0, z), 5), z == 0)], False) for z in (0, 10)]
    wall = step.face([*rims, window(-1, 2), window(2, 6)],
                     step.add(f"CYLINDRICAL_SURFACE('',{step.axes()},5.)"))
    shell = step.add(f"OPEN_SHELL('',({wall}))")
    _, found, codes = built(
        service, file_of(step, [step.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")]))
    assert (found["valid"], found["faces"], codes) == (True, 1, {"not_carried"})
    assert found["area"] == approx(100 * PI - 20 * math.radians(200))


def test_a_void_that_is_inside_out_is_turned(service):
    step = Step()
    void = step.shell(step.box_faces((1, 1, 1), (2, 2, 2)))
    void = step.add(f"ORIENTED_CLOSED_SHELL('',*,{void},.T.)")
    _, found, codes = built(service, file_of(step, [step.add(
        f"BREP_WITH_VOIDS('',{step.shell(step.box_faces((10, 20, 30)))},({void}))")]))
    assert (found["valid"], found["volume"]) == (True, approx(5999))
    assert "shape_repaired" in codes


def drum_with_both_rims_in_one_loop():
    step = Step()
    low, high = step.ring(ORIGIN, 5), step.ring((0, 0, 20), 5)
    wall = step.face([step.bound([(low, True), (high, False)])],
                     step.add(f"CYLINDRICAL_SURFACE('',{step.axes(ORIGIN, Z, X)},{real(5)})"))
    return file_of(step, [step.solid([
        wall, step.face([step.bound([(low, False)])], step.plane(ORIGIN), False),
        step.face([step.bound([(high, True)])], step.plane((0, 0, 20)))])]), f"f{wall[1:]}"


def test_the_kernel_repairs_a_face_that_the_core_cannot_cut(service):
    _, found, codes = built(service, drum_with_both_rims_in_one_loop()[0])
    assert (found["valid"], found["volume"]) == (True, approx(500 * PI))
    assert "shape_repaired" in codes


def test_a_repaired_face_keeps_its_id_in_a_mesh(service):
    data, wall = drum_with_both_rims_in_one_loop()
    part = retrieve(service, data, includes=["Mesh"])
    assert len(find_all(part, "FaceMesh")) == 3 and not warnings(part, "entity_skipped")
    assert [text(each, "SourceEntity") for each in find_all(part, "Warning")] == [wall]


def test_properties_are_those_of_a_repaired_copy_where_the_core_refuses(service):
    part = retrieve(service, drum_with_both_rims_in_one_loop()[0], includes=["Properties"])
    assert number(part, "Properties/Volume") == approx(500 * PI, rel=1e-9)
    assert number(part, "Properties/Area") == approx(250 * PI, rel=1e-9)
    assert text(part, "Source/Reader") == "direct"
    assert ["repaired copy" in each for each in warnings(part)] == [True]
