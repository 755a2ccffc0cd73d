"""DiagnosePart on edges, loops and the size of faces: defects of known size, and near misses."""

import math
from pathlib import Path

import pytest
from pytest import approx

import iges_text as iges
import part_xml as xml
from documents import find_all, retrieve, text
from reports import counts, diagnose, findings, unfinished
from step_text import ORIGIN, X, Y, Z, Step, listed, real

CHECKS = ["tiny_edge", "loop_gap", "self_intersecting_loop", "edge_off_surface", "tiny_face",
          "narrow_face"]
SQUARE = [(0, 0, 0), (10, 0, 0), (10, 10, 0), (0, 10, 0)]


def faults(report):
    """The checks that found something; all must have finished."""
    assert [name for check in CHECKS for name in unfinished(report, check)] == []
    return {name: count for name, count in counts(report).items() if count and name in CHECKS}


def sides(corners):
    return list(zip(corners, [*corners[1:], corners[0]]))


def spline(step, *poles):
    n = len(poles)
    return step.add(f"B_SPLINE_CURVE_WITH_KNOTS('',{n - 1},{listed([step.point(p) for p in poles])}"
                    f",.UNSPECIFIED.,.F.,.F.,({n},{n}),(0.,1.),.UNSPECIFIED.)")


def edge(step, start, end, curve, sense=True):
    return step.add(f"EDGE_CURVE('',{start},{end},{curve},.{'FT'[sense]}.)")


def sheet_file(step, *faces):
    shell = step.add(f"OPEN_SHELL('',{listed(faces)})")
    step.product("sheet", [step.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")])
    return step.data()


def step_face(curves, holes=()):
    """A face on z = 0. A curve is its Bezier poles, and a hole x, y and radius."""
    step = Step()
    vertices = [step.vertex(poles[0]) for poles in curves]
    uses = [(edge(step, a, b, spline(step, *poles)), True)
            for (a, b), poles in zip(sides(vertices), curves)]
    bores = [step.bound([(step.ring((x, y, 0), r), False)], False) for x, y, r in holes]
    return sheet_file(step, step.face([step.bound(uses), *bores], step.plane(ORIGIN)))


def iges_face(curves, holes=(), in_parameters=None):
    """The same, as a trimmed surface whose parameters are (x + 20) / 50 and (y + 20) / 50."""
    surface = iges.sheet(50, 50).under(iges.matrix(shift=(-20, -20, 0)))
    outer = iges.chain(*(iges.bezier(*poles) for poles in curves))
    bores = [iges.on_surface(surface, None, iges.arc((x + r, y), (x + r, y), (x, y)))
             for x, y, r in holes]
    return iges.iges_file(iges.entity(144, surface, 1, len(bores),
                                      iges.on_surface(surface, in_parameters, outer), bores))


def parameters(points):
    return [((x + 20) / 50, (y + 20) / 50, 0) for x, y, _ in points]


@pytest.fixture(params=[step_face, iges_face], ids=["STEP", "IGES"])
def diagnosed(request, service):
    """Gives the report on a flat face, whose findings name only what the Part document has."""
    def run(curves, holes=(), dropped=0):
        data = request.param(curves, holes)
        report = diagnose(service, data, CHECKS)
        named = {name for check in CHECKS for found in findings(report, check)
                 for name in found.ids}
        assert len(named - set(retrieve(service, data).xpath(".//@id"))) <= dropped
        return report
    return run


def clipped(length):
    leg = length / math.sqrt(2)
    return sides([(leg, 0, 0), *SQUARE[1:], (0, leg, 0)])


def test_tiny_edge(diagnosed):
    report = diagnosed(clipped(0.008))
    assert faults(report) == {"tiny_edge": 1}
    (found,) = findings(report, "tiny_edge")
    assert found.value == approx(0.008) and [name[0] for name in found.ids] == ["e", "f"]
    assert found.location == approx((0.004 / math.sqrt(2),) * 2 + (0,))
    assert faults(diagnosed(clipped(0.0101))) == {}


def short_by(gap):
    return [[SQUARE[0], (10 - gap, 0, 0)], *sides(SQUARE)[1:]]


def test_loop_gap(diagnosed):
    report = diagnosed(short_by(0.02))
    assert faults(report) == {"loop_gap": 1}
    (found,) = findings(report, "loop_gap")
    assert found.value == approx(0.02) and [name[0] for name in found.ids] == ["f", "l", "e", "e"]
    assert found.location == approx((9.99, 0, 0))
    assert faults(diagnosed(short_by(0.0099))) == {}


@pytest.mark.parametrize("lift, count", [(0.02, 1), (0.0099, 0)])
def test_vertex_off_its_curves(service, lift, count):
    step = Step()
    vertices = [step.vertex(corner) for corner in [(0, 0, lift), *SQUARE[1:]]]
    uses = [(edge(step, a, b, step.line(*ends)), True)
            for (a, b), ends in zip(sides(vertices), sides(SQUARE))]
    face = step.face([step.bound(uses)], step.plane(ORIGIN))
    found = findings(diagnose(service, sheet_file(step, face), ["loop_gap"]), "loop_gap")
    assert [(each.ids[0], each.value) for each in found] == [(f"f{face[1:]}", approx(lift))] * count


def test_loop_that_crosses_itself(diagnosed):
    """The lobes are equal, so their signed areas cancel."""
    report = diagnosed(sides([(0, 0, 0), (10, 10, 0), (10, 0, 0), (0, 10, 0)]), dropped=4)
    assert faults(report) == {"self_intersecting_loop": 1}
    (found,) = findings(report, "self_intersecting_loop")
    assert found.location == approx((5, 5, 0), abs=1e-6)
    assert found.value == approx(math.hypot(5, 5), rel=1e-3)


@pytest.mark.parametrize("holes", [
    lambda depth: [(4.3, 3 - depth, 3)],
    lambda depth: [(3, 3, 2), (3 + 0.6 * (4 - depth), 3 + 0.8 * (4 - depth), 2)]],
    ids=["outer loop", "other hole"])
def test_hole_that_breaks_through(diagnosed, holes):
    report = diagnosed(sides(SQUARE), holes(0.02), dropped=4)
    assert faults(report) == {"self_intersecting_loop": 1}
    assert findings(report, "self_intersecting_loop")[0].value == approx(0.02, rel=1e-3)
    for depth in (0.0095, 0, -0.001):
        assert faults(diagnosed(sides(SQUARE), holes(depth))) == {}


def test_cusp_whose_sides_graze_is_no_crossing(diagnosed):
    """The curve leaves the line's end 0.001 on its wrong side, and crosses it far from there."""
    assert faults(diagnosed([[(0, 0, 0), (10, 0, 0)], [(10, 0, 0), (10, 3, 0)],
                             [(10, 3, 0), (6, 0, 0), (3, -0.004, 0), (0, 0, 0)]])) == {}


def bulging(height):
    """A cubic with one raised pole peaks a third of the way along, at 4/9 of that pole's height."""
    return [[SQUARE[0], (10 / 3, 0, height * 9 / 4), (20 / 3, 0, 0), SQUARE[1]], *sides(SQUARE)[1:]]


def test_edge_off_surface(diagnosed):
    report = diagnosed(bulging(0.02))
    assert faults(report) == {"edge_off_surface": 1}
    (found,) = findings(report, "edge_off_surface")
    assert found.value == approx(0.02, rel=1e-5) and [name[0] for name in found.ids] == ["e", "f"]
    assert found.location == approx((10 / 3, 0, 0.02), abs=0.01)
    assert faults(diagnosed(bulging(0.0099))) == {}


def test_iges_curve_in_space_is_judged_though_the_file_prefers_the_other(service):
    data = iges_face(bulging(3), in_parameters=iges.polygon(*parameters(SQUARE)))
    (found,) = findings(diagnose(service, data, CHECKS), "edge_off_surface")
    assert found.value == approx(3, rel=1e-4)


def test_short_span_of_one_iges_curve_is_no_edge(service):
    corners = parameters([SQUARE[0], (10, 0, 0), (10, 0.002, 0), (11, 10, 0), SQUARE[3], SQUARE[0]])
    polyline = iges.entity(126, 5, 1, 0, 0, 1, 0,
                           iges.reals([0, 0, 1, 2, 3, 4, 5, 5], [1] * 6, corners, 0, 5, 0, 0, 1))
    data = iges.iges_file(iges.trimmed(iges.sheet(50, 50), polyline))
    assert faults(diagnose(service, data, CHECKS)) == {}


def rectangle(length, width):
    return sides([(0, 0, 0), (length, 0, 0), (length, width, 0), (0, width, 0)])


def test_tiny_face(diagnosed):
    report = diagnosed(rectangle(0.1, 0.08))
    assert faults(report) == {"tiny_face": 1}
    assert findings(report, "tiny_face")[0].value == approx(0.008)
    assert faults(diagnosed(rectangle(0.1, 0.101))) == {}


@pytest.mark.parametrize("shape", [
    lambda width: rectangle(20, width),
    lambda width: sides([(0, 0, 0), (20, 0, 0), (7, width, 0)]),
    lambda width: [[(0, 0, 0), (10, 8, 0), (20, 0, 0)],
                   [(20, 0, 0), (10, 8 + 2 * width, 0), (0, 0, 0)]]],
    ids=["strip", "triangle", "crescent"])
def test_narrow_face(diagnosed, shape):
    report = diagnosed(shape(0.008))
    assert counts(report)["self_intersecting_loop"] == counts(report)["tiny_face"] == 0
    assert [found.value for found in findings(report, "narrow_face")] == [approx(0.008, rel=3e-3)]
    assert faults(diagnosed(shape(0.0102))) == {}


@pytest.mark.parametrize("height, count", [(0.008, 2), (0.0102, 0)])
def test_narrow_band_without_a_seam(service, height, count):
    step = Step()
    plate = [(0, 0), (30, 0), (15, 30)]
    step.product("washer", [step.solid(step.prism_faces(plate, height, holes=[(15, 10, 4)]))])
    found = findings(diagnose(service, step.data(), ["narrow_face"]), "narrow_face")
    assert [each.value for each in found] == [approx(height, rel=3e-3)] * 2 * count


def arc_edge(start, end, radius, at=ORIGIN, z=Z, x=X):
    return xml.edge(start, end, xml.placed("Circle", xml.axes(at, z, x), Radius=radius))


def circle_loop(radius, height, forward=True):
    return xml.edges(xml.use(xml.ring(xml.circle(radius, (0, 0, height)), (radius, 0, height)),
                             forward))


def tube_loop(centre, normal, forward):
    start = xml.vertex((centre[0], centre[1], 2))
    return xml.edges(xml.use(arc_edge(start, start, 2, centre, normal, Z), forward))


def seamed_cylinder():
    low, high = xml.vertex((5, 0, 0)), xml.vertex((5, 0, 7))
    seam = xml.edge(low, high, xml.line((5, 0, 0), (5, 0, 7)))
    return xml.face(xml.placed("CylindricalSurface", Radius=5), xml.edges(
        xml.use(arc_edge(low, low, 5)), xml.use(seam),
        xml.use(arc_edge(high, high, 5, (0, 0, 7)), False), xml.use(seam, False)))


def spline_tube():
    """A square tube of side 2 whose end loops start halfway round from its seam."""
    corners = [(1, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)]
    surface = xml.el("BSplineSurface", xml.fields(
        UDegree=1, VDegree=1, UCount=5, VCount=2,
        ControlPointsList=[(x, y, z) for x, y in corners for z in (0, 3)],
        UMultiplicities=[2, 1, 1, 1, 2], VMultiplicities=[2, 2], UKnots=[0, 1, 2, 3, 4],
        VKnots=[0, 1]))

    def square(z, forward):
        points = (xml.el("Points", [(x, y, z) for x, y in corners]))
        return xml.edges(xml.use(xml.ring(xml.el("Polyline", points), (-1, 0, z)), forward))
    return xml.face(surface, square(0, True), square(3, False))


SPHERE = xml.placed("SphericalSurface", Radius=5)
TORUS = xml.placed("ToroidalSurface", MajorRadius=10, MinorRadius=2)
CONE = xml.placed("ConicalSurface", xml.axes((0, 0, 4), (0, 0, -1)), Radius=0,
                  SemiAngle=math.atan(3 / 4))
THROUGH_POLES = xml.placed("Circle", xml.axes(ORIGIN, Y, (0.6, 0, 0.8)), Radius=5)
CURVED = {
    "seamed cylinder": (seamed_cylinder, 70 * math.pi),
    "cone to its apex": (lambda: xml.face(CONE, circle_loop(3, 0)), 15 * math.pi),
    "small cap": (lambda: xml.face(SPHERE, circle_loop(4, 3)), 20 * math.pi),
    "large cap": (lambda: xml.face(SPHERE, circle_loop(4, 3, False)), 80 * math.pi),
    "through both poles": (lambda: xml.face(SPHERE, xml.edges(xml.use(
        xml.ring(THROUGH_POLES, (3, 0, 4))))), 50 * math.pi),
    "outer half of a torus": (lambda: xml.face(
        TORUS, circle_loop(10, -2), circle_loop(10, 2, False)),
        40 * math.pi**2 + 16 * math.pi),
    "inner half of a torus": (lambda: xml.face(
        TORUS, circle_loop(10, 2), circle_loop(10, -2, False)),
        40 * math.pi**2 - 16 * math.pi),
    "elbow": (lambda: xml.face(TORUS, tube_loop((10, 0, 0), Y, True),
                               tube_loop((0, 10, 0), (-1, 0, 0), False)), 20 * math.pi**2),
    "closed B-spline": (spline_tube, 24),
}


@pytest.mark.parametrize("name", CURVED)
def test_area_of_a_face_that_closes_on_itself(service, name):
    face, area = CURVED[name]
    data = service.build(xml.part(xml.shape(xml.sheet(face()))))[1]
    report = diagnose(service, data, CHECKS, {"tiny_face": 1e6})
    assert faults(report) == {"tiny_face": 1}
    assert findings(report, "tiny_face")[0].value == approx(area, rel=1e-4)


@pytest.mark.parametrize("fmt", ["STEP", "IGES", "BREP"])
def test_lone_surfaces_have_no_tiny_edge_at_their_poles(service, fmt):
    ball = xml.surface(xml.patch(SPHERE, (0, 2 * math.pi), (-math.pi / 2, math.pi / 2)))
    tip = xml.surface(xml.patch(CONE, (0, math.pi), (0, 4)))
    data = service.build(xml.part(xml.shape(ball, tip)), fmt)[1]
    report = diagnose(service, data, CHECKS, {"tiny_face": 1e6})
    assert faults(report) == {"tiny_face": 2}
    assert [found.value for found in findings(report, "tiny_face")] == approx(
        [7.5 * math.pi, 100 * math.pi], rel=1e-4)


def test_step_that_only_the_repairing_reader_takes_is_judged_as_written(service):
    step = Step()
    corners = [(0, 0, 0), (10, 10, 0), (10, 0, 0), (0, 12, 0)]
    vertices = [step.vertex(corner) for corner in corners]
    uses = [(edge(step, a, b, step.line(*ends)), True)
            for (a, b), ends in zip(sides(vertices), sides(corners))]
    face = step.face([step.bound(uses)], step.plane(ORIGIN))
    moved = step.add(f"CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{step.point(Z)},1.,$)")
    replica = step.add(f"SURFACE_REPLICA('',{step.plane(ORIGIN)},{moved})")
    disc = step.face([step.bound([(step.ring((30, 0, 1), 2), True)])], replica)
    report = diagnose(service, sheet_file(step, face, disc), CHECKS)
    assert text(report, "Source/Reader") == "kernel"
    (found,) = findings(report, "self_intersecting_loop")
    assert found.ids[0] == f"f{face[1:]}_1"  # the repair splits the face


def test_iges_face_in_a_mirrored_group(service):
    outline = iges.chain(*(iges.bezier(*poles) for poles in short_by(0.02)))
    mirror = iges.matrix(x=(-2, 0, 0), y=(0, 2, 0), z=(0, 0, 2), shift=(0, 0, 5))
    data = iges.iges_file(iges.group(iges.trimmed(iges.sheet(20, 20), None, outline)).under(mirror))
    report = diagnose(service, data, CHECKS)
    assert faults(report) == {"loop_gap": 1}
    (found,) = findings(report, "loop_gap")
    assert (found.value, *found.location) == approx((0.04, -19.98, 0, 5))
    assert set(found.ids) <= set(retrieve(service, data).xpath(".//@id"))


def test_poly_loops(service):
    cube = xml.solid(xml.shell(xml.face(None, xml.polygon(side)) for side in xml.box_sides(0.05)))
    report = diagnose(service, service.build(xml.part(xml.shape(cube)))[1])
    assert {name: count for name, count in counts(report).items() if count} == {"tiny_face": 6}
    assert findings(report, "tiny_face")[0].value == approx(0.0025)


def test_face_that_encloses_nothing_costs_only_itself(service):
    step = Step()
    wall = step.add(f"CYLINDRICAL_SURFACE('',{step.axes((50, 0, 0))},{real(5)})")
    endless = step.face([step.bound([(step.ring((50, 0, 0), 5), True)])], wall)
    data = sheet_file(step, endless, step.box_faces((0.05, 0.05, 1))[0])
    report = diagnose(service, data, ["tiny_face"])
    assert unfinished(report, "tiny_face") == [f"f{endless[1:]}"]
    assert counts(report) == {"tiny_face": 1}


def test_curves_are_named_as_not_checked(service):
    stray = iges.line((0, 0, 9), (0.001, 0, 9))
    report = diagnose(service, iges.iges_file(stray, iges.tetrahedron(3, 4, 5)))
    (warning,) = find_all(report, "Warning")
    assert text(report, "Verdict") == "fit" and text(warning, "SourceEntity") == "r1"
    assert "not checked" in text(warning, "Message")
    assert text(diagnose(service, iges.iges_file(stray)), "Verdict") == "undecided"


@pytest.mark.parametrize("name, expected", [
    ("sound.stp", {}), ("all-nurbs.stp", {}), ("loose-faces.igs", {}), ("gap.igs", {}),
    ("sliver.stp", {"tiny_edge": ["e256", "e394"], "narrow_face": ["f388"]}),
    ("crossed-loop.stp", {"self_intersecting_loop": ["f17"]})])
def test_damaged_brackets(service, corpus, name, expected):
    report = diagnose(service, (corpus / "damaged" / f"bracket-{name}").read_bytes(), CHECKS)
    assert {check: sorted(found.ids[0] for found in findings(report, check))
            for check in faults(report)} == expected
    for found in findings(report, "tiny_edge") + findings(report, "narrow_face"):
        assert found.value == approx(0.004 * math.sqrt(2), rel=3e-3)


@pytest.mark.parametrize("name", ["nist/nist_ftc_10_asme1_ap242-e2.stp", "cax-if/dm1-id-214.stp",
                                  "iges/impeller.igs"])
def test_sound_files(service, corpus, name):
    assert faults(diagnose(service, (corpus / name).read_bytes(), CHECKS)) == {}


def test_a_lobe_is_as_deep_as_its_corner_is_from_the_crossed_edge(service, corpus):
    """The corner is at (0, 10), and the edge runs from the origin to (30, 20)."""
    report = diagnose(service, (corpus / "damaged/bracket-crossed-loop.stp").read_bytes(), CHECKS)
    (found,) = findings(report, "self_intersecting_loop")
    assert found.value == approx(10 * 30 / math.hypot(30, 20), rel=1e-3)


@pytest.mark.parametrize("name", ["horn-fillet", "torus", "ellipse-dome", "seam-ball-meridian",
                                  "mitred-rod"])
def test_sound_solids_with_poles_and_seams_are_judged(service, corpus, name):
    report = diagnose(service, (corpus / "faults" / f"{name}.stp").read_bytes())
    assert text(report, "Verdict") == "fit" and not find_all(report, ".//Unfinished")


@pytest.mark.parametrize("surface, limits, area, borders", [
    ("PLANE('',{})", (0, 3, 0, 4), 12, [3, 3, 4, 4]),
    ("CYLINDRICAL_SURFACE('',{},5.)", (0, 2 * math.pi, 0, 4), 40 * math.pi, [10 * math.pi] * 2),
    ("SPHERICAL_SURFACE('',{},5.)", (0, 2 * math.pi, 0, math.pi / 2), 50 * math.pi, [10 * math.pi]),
    ("SPHERICAL_SURFACE('',{},5.)", (0, 2 * math.pi, -math.pi / 2, math.pi / 2), 100 * math.pi, [])
])
def test_a_surface_without_loops_is_bounded_by_its_sides(service, surface, limits, area, borders):
    step = Step()
    trimmed = step.add(f"RECTANGULAR_TRIMMED_SURFACE('',{step.add(surface.format(step.axes()))},"
                       f"{','.join(real(limit) for limit in limits)},.T.,.T.)")
    step.product("sheet", [step.add(f"GEOMETRIC_SET('',({trimmed}))")])
    report = diagnose(service, step.data(), thresholds={"tiny_face": 1000})
    assert faults(report) == {"tiny_face": 1}
    assert findings(report, "tiny_face")[0].value == approx(area, rel=1e-6)
    assert sorted(each.value for each in findings(report, "free_edge")) == approx(borders, rel=1e-5)


def test_turns_of_a_coiled_surface_are_told_apart(service):
    """The thread of this bottle is two B-spline faces of two turns each, about 1 mm apart."""
    bottle = Path("/usr/share/opencascade/data/occ/bottle.brep")
    if not bottle.exists():
        pytest.skip("occt-misc is not installed")
    assert faults(diagnose(service, bottle.read_bytes(), CHECKS, {"edge_off_surface": 0.1})) == {}
