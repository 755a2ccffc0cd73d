"""STEP forms that stock Open CASCADE misreads, measured through both readers and BuildPart."""

import math

import pytest
from pytest import approx

from documents import READERS, WHOLE, find, find_all, number, retrieve, rgb, text, warnings, xyz
from part_xml import box_sides
from step_text import ORIGIN, X, Y, Z, Step, box_file, listed, real

INCH = 25.4
PI = math.pi
FITTED = 5e-5  # where a circle is no straight line in the parameters of its surface


def parabola_arc(focal, t):
    return focal * (t * math.hypot(1, t) + math.asinh(t))


def cap(radius, height):
    return PI * height ** 2 * (3 * radius - height) / 3


def spindle(major, low, high):
    """The volume that a circle of radius 10, centred `major` from the axis, sweeps between two
    heights with its outer half."""
    def primitive(z):
        return ((major ** 2 + 100) * z - z ** 3 / 3
                + major * (z * math.sqrt(100 - z * z) + 100 * math.asin(z / 10)))
    return PI * (primitive(high) - primitive(low))


class Forms(Step):
    def vector(self, along, length):
        return self.add(f"VECTOR('',{self.direction(along)},{real(length)})")

    def conic(self, kind, *sizes):
        return self.add(f"{kind}('',{self.axes()},{','.join(map(real, sizes))})")

    def trimmed(self, curve, first, last):
        return self.add(f"TRIMMED_CURVE('',{curve},(PARAMETER_VALUE({real(first)})),"
                        f"(PARAMETER_VALUE({real(last)})),.T.,.PARAMETER.)")

    def extruded(self, curve, length):
        return self.add(f"SURFACE_OF_LINEAR_EXTRUSION('',{curve},{self.vector(Z, length)})")

    def revolved(self, curve):
        axis = self.add(f"AXIS1_PLACEMENT('',{self.point(ORIGIN)},{self.direction(Z)})")
        return self.add(f"SURFACE_OF_REVOLUTION('',{curve},{axis})")

    def patch(self, surface, *bounds):
        return self.add(f"RECTANGULAR_TRIMMED_SURFACE('',{surface},{','.join(map(real, bounds))},"
                        ".T.,.T.)")

    def reference(self, geometry):
        return self.add(f"GEOMETRIC_SET('',({geometry}))")

    def pole(self, at):
        loop = self.add(f"VERTEX_LOOP('',{self.vertex(at)})")
        return self.add(f"FACE_BOUND('',{loop},.T.)")

    def sliced(self, surface, cuts, same_sense=True, poles=()):
        """A solid of one curved face and flats; a cut is a centre, a radius and whether it is on
        top."""
        rings = [(self.ring(centre, radius), centre, up) for centre, radius, up in cuts]
        bounds = [self.bound([(ring, not up)], False) for ring, _, up in rings]
        return self.solid(
            [self.face([self.bound([(ring, up)])], self.plane(centre), up)
             for ring, centre, up in rings]
            + [self.face(bounds + [self.pole(at) for at in poles], surface, same_sense)])

    def ball(self, z=X, x=Y):
        return self.add(f"SPHERICAL_SURFACE('',{self.axes(ORIGIN, z, x)},10.)")

    def sheet(self, outer):
        return self.add(f"DEGENERATE_TOROIDAL_SURFACE('',{self.axes()},6.,10.,.{'FT'[outer]}.)")

    def facets(self, size, at=ORIGIN):
        loops = (self.add(f"POLY_LOOP('',{listed([self.point(corner) for corner in side])})")
                 for side in box_sides(size, at))
        bounds = [self.add(f"FACE_OUTER_BOUND('',{loop},.T.)") for loop in loops]
        return self.shell([self.add(f"FACE('',({bound}))") for bound in bounds])

    def turned(self, face):
        return self.add(f"ORIENTED_FACE('',*,{face},.F.)")


def file_of(make, inches=False):
    step = Forms()
    step.product("part", [make(step)], step.context("INCH" if inches else "MILLI", inches))
    return step.data()


def measured(service, data, route, allowed=()):
    """Through a reader, or through a reader and a file that BuildPart converts."""
    reader, _, output = route.partition(">")
    part = retrieve(service, data, reader, WHOLE)
    if output:
        _, built, complaints = service.build(part, output)
        assert {text(complaint, "Code") for complaint in complaints} <= {"not_carried", *allowed}
        part = retrieve(service, built, "auto", WHOLE)
        allowed = [*allowed, "unit_assumed"]  # of BREP
    assert {code.text for code in find_all(part, "Warning/Code")} <= set(allowed), warnings(part)
    return find(part, "Properties")


ROUTES = [*READERS, "direct>BREP", "kernel>STEP"]


def hollow_facets(s):
    void = s.add(f"ORIENTED_CLOSED_SHELL('',*,{s.facets(5, (2, 2, 2))},.F.)")
    return s.add(f"(BREP_WITH_VOIDS(({void}))FACETED_BREP()GEOMETRIC_REPRESENTATION_ITEM()"
                 f"MANIFOLD_SOLID_BREP({s.facets(10)})REPRESENTATION_ITEM('')SOLID_MODEL())")


def complex_box(s):
    return s.add("(GEOMETRIC_REPRESENTATION_ITEM()MANIFOLD_SOLID_BREP("
                 f"{s.shell(s.box_faces((10, 20, 30)))})REPRESENTATION_ITEM('block')SOLID_MODEL())")


def barrel(s, cuts, poles=()):
    return s.sliced(s.sheet(False), [((0, 0, z), 2, z > 0) for z in cuts], False, poles)


LEMON = spindle(-6, -8, 8)
APPLE = 2 * PI ** 2 * 600 + LEMON
BALL = 4000 * PI / 3
SOLIDS = {
    "apple": (lambda s: s.sliced(s.sheet(True), [], True, [(0, 0, 8), (0, 0, -8)]), APPLE),
    "lemon": (lambda s: s.sliced(s.sheet(False), [], False, [(0, 0, 8)]), LEMON),
    "barrel": (lambda s: barrel(s, (-6, 6)), spindle(-6, -6, 6)),
    "lemon without a tip": (lambda s: barrel(s, [-6]), spindle(-6, -6, 8)),
    "lemon with a marked tip": (lambda s: barrel(s, [6], [(0, 0, -8)]), spindle(-6, -8, 6)),
    "half an apple": (lambda s: s.sliced(s.sheet(True), [(ORIGIN, 16, False)]), APPLE / 2),
    "slice of an apple": (
        lambda s: s.sliced(s.sheet(True), [((0, 0, -6), 14, False), ((0, 0, 6), 14, True)]),
        spindle(6, -6, 6)),
    "ball with a flat": (lambda s: s.sliced(s.ball(), [((0, 0, -8), 6, False)]),
                         BALL - cap(10, 2)),
    "ball with a flat on its seam": (lambda s: s.sliced(s.ball(X, Z), [((0, 0, 8), 6, True)]),
                                     BALL - cap(10, 2)),
    "cap of a ball": (lambda s: s.sliced(s.ball(), [((0, 0, -8), 6, True)]), cap(10, 2)),
    "ball with two flats": (
        lambda s: s.sliced(s.ball(), [((0, 0, -8), 6, False), ((0, 0, 6), 8, True)]),
        BALL - cap(10, 2) - cap(10, 4)),
    "plain facets": (lambda s: s.add(f"FACETED_BREP('',{s.facets(10)})"), 1000),
    "facets with a void": (hollow_facets, 875),
    "complex instance": (complex_box, 6000),
    "oriented faces": (
        lambda s: s.solid([s.turned(s.turned(face)) for face in s.box_faces((10, 20, 30))]), 6000),
    "negative cone angle": (lambda s: s.frustum(10, 5, 5, -PI / 4), PI * 5 * 175 / 3),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", SOLIDS)
def test_volume(service, name, route):
    make, volume = SOLIDS[name]
    allowed = ["shape_repaired"] if name == "ball with two flats" else []
    properties = measured(service, file_of(make), route, allowed)
    assert number(properties, "Volume") == approx(volume, rel=FITTED if "ball" in name else 1e-7)
    assert number(properties, "SolidCount") == 1


@pytest.mark.parametrize("name", ["apple", "barrel", "ball with a flat", "facets with a void"])
def test_volume_in_iges(service, name):
    make, volume = SOLIDS[name]
    _, built, _ = service.build(retrieve(service, file_of(make)), "IGES")
    assert number(retrieve(service, built, "auto", WHOLE), "Properties/Volume") == approx(
        volume, rel=1e-4)


@pytest.mark.parametrize("reader", READERS)
def test_box_of_a_lemon(service, reader):
    properties = measured(service, file_of(SOLIDS["lemon"][0]), reader)
    assert xyz(properties, "BoundingBox/Max") == approx([4, 4, 8])


def test_moments_of_a_revolved_solid(service):
    step = Forms()
    wall = step.revolved(step.line((2, 0, 0), (2, 0, 1)))
    step.product("rod", [step.sliced(wall, [(ORIGIN, 2, False), ((0, 0, 6), 2, True)])])
    properties = measured(service, step.data(), "direct")
    assert xyz(properties, "Centroid") == approx([0, 0, 3], abs=1e-9)
    assert [number(properties, f".//I{axes}") for axes in ("xx", "yy", "zz", "xz")] == approx(
        [24 * PI * each for each in (4, 4, 2, 0)], abs=1e-7)


def tube_with_pcurves(s):
    """Of radius 1 and height 3, with a seam."""
    wall = s.extruded(s.conic("CIRCLE", 1), 3)
    space = s.add("(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()"
                  "REPRESENTATION_CONTEXT('',''))")

    def edge(kind, start, end, curve, *uv_lines):
        holders = [s.add(f"DEFINITIONAL_REPRESENTATION('',({s.line(*ends)}),{space})")
                   for ends in uv_lines]
        pcurves = [s.add(f"PCURVE('',{wall},{holder})") for holder in holders]
        on_wall = s.add(f"{kind}_CURVE('',{curve},{listed(pcurves)},.PCURVE_S1.)")
        return s.add(f"EDGE_CURVE('',{start},{end},{on_wall},.T.)")

    ends = [s.vertex((1, 0, z)) for z in (0, 3)]
    low, high = (edge("SURFACE", ends[v], ends[v], s.add(f"CIRCLE('',{s.axes((0, 0, 3 * v))},1.)"),
                      ((0, v), (1, v))) for v in (0, 1))
    seam = edge("SEAM", *ends, s.line(X, (1, 0, 3)), ((360, 0), (360, 1)), ((0, 0), (0, 1)))
    return s.face([s.bound([(low, True), (seam, True), (high, False), (seam, False)])], wall)


def ring_with_a_window(s):
    """A torus of radii 20 and 5, without a sixth of its tube over a quarter turn."""
    def at(u, v):
        reach = 20 + 5 * math.cos(v)
        return (reach * math.cos(u), reach * math.sin(u), 5 * math.sin(v))

    spots = [(0, 0), (PI / 2, 0), (PI / 2, PI / 3), (0, PI / 3)]
    corners = [s.vertex(at(*spot)) for spot in spots]
    circles = [(s.axes(), 25), (s.axes((0, 20, 0), X, Y), 5),
               (s.axes((0, 0, at(0, PI / 3)[2])), 22.5), (s.axes((20, 0, 0), (0, -1, 0)), 5)]
    curves = [s.add(f"CIRCLE('',{axes},{real(radius)})") for axes, radius in circles]
    edges = [s.add(f"EDGE_CURVE('',{corners[i]},{corners[(i + 1) % 4]},{curve},.{'TTFF'[i]}.)")
             for i, curve in enumerate(curves)]
    return s.face([s.bound([(edge, False) for edge in reversed(edges)], False)],
                  s.add(f"TOROIDAL_SURFACE('',{s.axes()},20.,5.)"))


def offset_cone(s):
    return s.add(f"OFFSET_SURFACE('',{s.conic('CONICAL_SURFACE', 1, 45)},{real(2 ** 0.5)},.F.)")


SURFACES = {  # in inches and degrees
    "extruded circle": (lambda s: s.patch(s.extruded(s.conic("CIRCLE", 1), 3), 0, 90, 0, 1),
                        1.5 * PI),
    "revolved line": (lambda s: s.patch(s.revolved(s.line(X, (1, 0, 3))), 0, 90, 0, 1), 1.5 * PI),
    "extruded trimmed line": (
        lambda s: s.patch(s.extruded(s.trimmed(s.line(ORIGIN, (2, 0, 0)), 0, 9), 3), 0, 2, 1, 2),
        12),
    "extruded parabola": (lambda s: s.patch(s.extruded(s.conic("PARABOLA", 2), 3), 0, 2, 0, 1),
                          3 * parabola_arc(2, 2)),
    "offset cone": (lambda s: s.patch(offset_cone(s), 0, 90, 0, 1), PI / 2 * 2.5 * 2 ** 0.5),
    "patch of a patch": (
        lambda s: s.patch(s.patch(s.conic("CYLINDRICAL_SURFACE", 1), 0, 180, 0, 5), 0, 90, 0, 2),
        PI),
    "pcurves": (tube_with_pcurves, 6 * PI),
    "torus with a hole": (ring_with_a_window,
                          400 * PI ** 2 - PI / 2 * 5 * (20 * PI / 3 + 5 * math.sin(PI / 3))),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", SURFACES)
def test_area(service, name, route):
    make, area = SURFACES[name]
    allowed = ["shape_invalid"] if (name, route) == ("offset cone", "kernel>STEP") else []
    properties = measured(service, file_of(make, inches=True), route, allowed)
    assert number(properties, "Area") == approx(area * INCH ** 2, rel=1e-6)


def bare_circle(s):
    axes = s.add(f"AXIS2_PLACEMENT_3D('',{s.point(ORIGIN)},$,$)")
    return s.add(f"CIRCLE('',{axes},1.)")


def offset_line(s):
    return s.add(f"OFFSET_CURVE_3D('',{s.line(ORIGIN, (2, 0, 0))},1.,.F.,{s.direction(Z)})")


CURVES = {  # in inches and degrees, with two corners of the box
    "parabola": (lambda s: s.trimmed(s.conic("PARABOLA", 2), 0, 1), (0, 0, 0, 2, 4, 0)),
    "trimmed twice": (lambda s: s.trimmed(s.trimmed(s.line(ORIGIN, (2, 0, 0)), 0, 9), 1, 2),
                      (2, 0, 0, 4, 0, 0)),
    "default axes": (lambda s: s.trimmed(bare_circle(s), 0, 90), (0, 0, 0, 1, 1, 0)),
    "offset line": (lambda s: s.trimmed(offset_line(s), 1, 2), (2, 1, 0, 4, 1, 0)),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", CURVES)
def test_box_of_a_curve(service, name, route):
    make, corners = CURVES[name]
    box = find(measured(service, file_of(make, inches=True), route), "BoundingBox")
    assert xyz(box, "Min") + xyz(box, "Max") == approx([INCH * c for c in corners], abs=1e-5)


@pytest.mark.parametrize("reader", READERS)
def test_a_cap_with_a_wrong_flag_is_not_taken_for_the_rest_of_the_ball(service, reader):
    step = Forms()
    ring = step.ring((0, 0, 8), 6)
    step.product("part", [step.solid([
        step.face([step.bound([(ring, False)])], step.plane((0, 0, 8)), False),
        step.face([step.bound([(ring, False)])], step.ball())])])
    part = retrieve(service, step.data(), reader, WHOLE)
    assert number(part, "Properties/Volume") == approx(cap(10, 2), rel=FITTED)
    assert warnings(part, "shape_repaired")


def test_ids_names_and_colours_survive_normalisation(service):
    step = Forms()
    solid = complex_box(step)
    step.paint(solid, (1, 0, 0))
    step.product("part", [solid])
    direct, kernel = (find(retrieve(service, step.data(), reader), ".//SolidModel")
                      for reader in READERS)
    assert (kernel.get("id"), text(kernel, "Name"), rgb(kernel)) == (
        f"s{solid[1:]}", "block", [1, 0, 0])
    assert set(kernel.xpath(".//@id")) == set(direct.xpath(".//@id"))


@pytest.mark.parametrize("reader, tag", zip(READERS, ["Surface", "OpenShell"]))
def test_a_reference_surface_has_one_id(service, reader, tag):
    step = Forms()
    patch = step.patch(step.plane(ORIGIN), 0, 1, 0, 1)
    step.product("part", [step.reference(patch)])
    assert find(retrieve(service, step.data(), reader), f".//{tag}").get("id") == f"r{patch[1:]}"


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("gap, sizes", [(0.5, ["0.5"]), (0.001, [])])
def test_a_wide_gap_is_named(service, reader, gap, sizes):
    step = box_file()
    index = next(i for i, line in enumerate(step.lines) if "VERTEX_POINT" in line)
    step.lines[index - 1] = step.lines[index - 1].replace("(0.0,", f"({-gap},")
    part = retrieve(service, step.data(), reader, WHOLE)
    found = [warning for warning in find_all(part, "Warning") if " mm" in text(warning, "Message")]
    assert [text(warning, "Message").split(" mm")[0].split()[-1] for warning in found] == sizes
    assert all(text(warning, "SourceEntity") == f"v{index + 1}" for warning in found)
