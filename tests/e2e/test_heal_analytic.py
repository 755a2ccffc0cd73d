"""Splines and sweeps become the simple forms that they are, and only then."""

import math
import subprocess
from collections import Counter

import pytest

from documents import find_all, kind, number, retrieve, stock_import, xyz
from healing import after, changes, heal, undone, unrepaired
from service import BIN
from test_diagnose_surfaces import CIRCLE, W, patch, turned, wall

PI = math.pi
PLANE, CYLINDER, CONE, SPHERE, TORUS, SPLINE = FORMS = [
    "Plane", "CylindricalSurface", "ConicalSurface", "SphericalSurface", "ToroidalSurface",
    "BSplineSurface"]
CAPPED = PI * (4000 / 3 - 4 * 28 / 3)


def forms(part):
    return Counter(kind(each) for face in find_all(part, ".//Face") for each in face.iter()
                   if kind(each) in FORMS + ["SurfaceOfRevolution", "SurfaceOfLinearExtrusion"])


def refit(service, data, options=""):
    """The report and the healed Part, which a second healing must leave alone."""
    healed = heal(service, data, options)
    assert not undone(healed.report) and not unrepaired(healed.report, "surface_not_replaced")
    assert after(healed.report).valid
    again = heal(service, healed.data, options).report
    assert not [note for note in changes(again) if note.step in (4, 5)]
    return healed, retrieve(service, healed.data, "direct")


def as_splines(service, name):
    brep = subprocess.run([BIN / "stock-shape", name, "--splines"], capture_output=True, check=True)
    return service.build(retrieve(service, brep.stdout, name="shape.brep"))[1]


def only(part, form):
    (found,) = find_all(part, f".//{form}")
    return found


@pytest.mark.parametrize("name, expected, volume", [
    ("box", {PLANE: 6}, 6000),
    ("mirrored-rod", {PLANE: 2, CYLINDER: 1}, 750 * PI),
    ("slanted-rod", {PLANE: 2, CYLINDER: 1}, 500 * PI),
    ("cone", {PLANE: 1, CONE: 1}, 12 * PI),
    ("mirrored-cone", {PLANE: 2, CONE: 1}, 84 * PI),
    ("ball", {SPHERE: 1}, 4000 * PI / 3),
    ("ball-octant", {PLANE: 3, SPHERE: 1}, 500 * PI / 3),
    ("ball-cut-at-side", {PLANE: 1, SPHERE: 1}, CAPPED),
    ("hollow", {PLANE: 6, SPHERE: 1}, 6000 - 36 * PI),
    ("torus", {TORUS: 1}, 80 * PI ** 2),
    ("mirrored-torus", {PLANE: 2, TORUS: 1}, 40 * PI ** 2)])
def test_a_solid_of_splines_gets_its_forms_back(service, name, expected, volume):
    healed, part = refit(service, as_splines(service, name))
    assert forms(part) == expected
    assert len(changes(healed.report, "surface_replaced")) == sum(expected.values())
    stock = stock_import(healed.data)
    assert stock["solids"] == 1 and stock["volume"] == pytest.approx(volume, rel=1e-4)


def test_exact_splines_give_exact_sizes_and_axes(service):
    # Where a turn by 1 about (1, 2, 3) takes the z axis, by the formula of Rodrigues.
    scale, sine = (1 - math.cos(1)) * 3 / 14, math.sin(1) / math.sqrt(14)
    axis = [scale + 2 * sine, 2 * scale - sine, 3 * scale + math.cos(1)]
    for name, form, sizes in [("slanted-rod", CYLINDER, {"Radius": 5}),
                              ("cone", CONE, {"SemiAngle": math.atan(3 / 4)}),
                              ("mirrored-torus", TORUS, {"MajorRadius": 10, "MinorRadius": 2})]:
        part = refit(service, as_splines(service, name))[1]
        surface = only(part, form)
        assert {key: number(surface, key) for key in sizes} == pytest.approx(sizes, abs=1e-9)
        found = xyz(surface, "Position/Axis")
        assert [math.copysign(1, found[2]) * c for c in found] == pytest.approx(axis, abs=1e-9)
        assert not find_all(part, ".//BSplineCurve")


@pytest.mark.parametrize("swept", [False, True])
@pytest.mark.parametrize("quarters", [1, 4])
@pytest.mark.parametrize("profile, weights, form, area", [
    ([(5, 0), (5, 10)], None, CYLINDER, 100 * PI),
    ([(3, 0), (0, 4)], None, CONE, 15 * PI),
    ([(2, 0), (5, 0)], None, PLANE, 21 * PI),
    ([(0, 0), (5, 0)], None, PLANE, 25 * PI),
    ([(5, 0), (5, 5), (0, 5)], [1, W, 1], SPHERE, 50 * PI),
    ([(10, 2), (8, 2), (8, 0)], [1, W, 1], TORUS, 20 * PI ** 2 - 8 * PI)])
def test_a_turned_profile_is_known(service, profile, weights, form, area, quarters, swept):
    healed, part = refit(service, turned(profile, len(profile) - 1, weights, quarters, swept),
                         "<RepairSolids>false</RepairSolids>")
    assert forms(part) == {form: 1}
    assert after(healed.report).area == pytest.approx(area * quarters / 4, rel=1e-6)


def test_a_shallow_arc_stays_round(service):
    # Its middle is 0.0005 mm off the chord, which is within the tolerance of a plane.
    sine, cosine = math.sin(0.01), math.cos(0.01)
    arc = [(10 * cosine, -10 * sine), (10 / cosine, 0), (10 * cosine, 10 * sine)]
    part = refit(service, wall(arc, 2, [1, cosine, 1], swept=True))[1]
    assert number(only(part, CYLINDER), "Radius") == pytest.approx(10, abs=1e-6)


def test_the_tolerance_decides_a_near_miss(service):
    def dented(depth):
        """One pole of a cubic net is raised, which lifts the surface by 16/81 of that."""
        return patch([[(10 * i, 10 * j, depth * 81 / 16 * (i == j == 1)) for j in range(4)]
                      for i in range(4)], (3, 3))
    healed, part = refit(service, dented(0.0008))
    assert forms(part) == {PLANE: 1}
    (note,) = changes(healed.report, "surface_replaced")
    assert 0.0004 <= note.moved <= 0.0008 and note.ids[0].startswith("f")
    assert forms(refit(service, dented(0.004))[1]) == {SPLINE: 1}
    loose = "<AnalyticTolerance>0.005</AnalyticTolerance>"
    assert forms(refit(service, dented(0.004), loose)[1]) == {PLANE: 1}


def test_a_narrow_ridge_is_not_overlooked(service):
    ridge = [(0, 0), (37, 0), (37.1, 0.005), (37.2, 0), (100, 0)]
    assert not changes(heal(service, wall(ridge)).report, "surface_replaced")


def test_an_oval_tube_keeps_its_surface_and_gets_ellipses(service):
    part = refit(service, wall([(5.02 * x, 5 * y) for x, y in CIRCLE], 2, [1, W] * 4 + [1]),
                 "<RepairSolids>false</RepairSolids>")[1]
    assert forms(part) == {SPLINE: 1}
    assert [number(each, "SemiAxis1") for each in find_all(part, ".//Ellipse")] == \
        pytest.approx([5.02, 5.02], abs=1e-9)


def test_the_bracket_becomes_analytic(service, corpus):
    healed, part = refit(service, (corpus / "damaged" / "bracket-all-nurbs.stp").read_bytes())
    assert set(forms(part)) == {PLANE, CYLINDER} and sum(forms(part).values()) == 12
    assert stock_import(healed.data)["volume"] == pytest.approx(61836.2836, rel=1e-6)
