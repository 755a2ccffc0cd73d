"""The checks of surfaces, each on a planted defect of known size and on a near miss."""

import math

import pytest

from reports import diagnose, findings, unfinished
from step_text import ORIGIN, X, Y, Z, Step, listed, real, reals

CHECKS = ["degenerate_surface", "twisted_surface", "self_intersecting_surface",
          "surface_discontinuity", "high_degree"]
DEGENERATE, TWISTED, CROSSING, KINKED, HIGH = CHECKS
CIRCLE = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
W = math.sqrt(0.5)


def knots(count, degree):
    """Multiplicities and knots of Bezier pieces set end to end."""
    spans = (count - 1) // degree
    return (listed([str(m) for m in [degree + 1] + [degree] * (spans - 1) + [degree + 1]]),
            reals(range(spans + 1)))


def spline(step, points, degree, weights=None):
    multiplicities, values = knots(len(points), degree)
    return step.add(f"(BOUNDED_CURVE()B_SPLINE_CURVE({degree},"
                    f"{listed([step.point(p) for p in points])},.UNSPECIFIED.,.F.,.F.)"
                    f"B_SPLINE_CURVE_WITH_KNOTS({multiplicities},{values},.UNSPECIFIED.)CURVE()"
                    "GEOMETRIC_REPRESENTATION_ITEM()"
                    f"RATIONAL_B_SPLINE_CURVE({reals(weights or [1] * len(points))})"
                    "REPRESENTATION_ITEM(''))")


def spline_surface(step, net, degrees, weights):
    (u_counts, u_knots), (v_counts, v_knots) = map(knots, (len(net), len(net[0])), degrees)
    points = listed([listed([step.point(p) for p in row]) for row in net])
    products = listed([reals([a * b for b in weights[1]]) for a in weights[0]])
    return step.add(f"(BOUNDED_SURFACE()B_SPLINE_SURFACE({degrees[0]},{degrees[1]},{points},"
                    f".UNSPECIFIED.,.F.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS({u_counts},{v_counts},"
                    f"{u_knots},{v_knots},.UNSPECIFIED.)GEOMETRIC_REPRESENTATION_ITEM()"
                    f"RATIONAL_B_SPLINE_SURFACE({products})REPRESENTATION_ITEM('')SURFACE())")


def patch_bound(step, net, degrees, weights):
    """The bound of a patch. A seam is one edge, and a side that is a point is none."""
    vertices, edges, uses = {}, {}, []
    for points, axis, forward in [([row[0] for row in net], 0, True), (net[-1], 1, True),
                                  ([row[-1] for row in net], 0, False), (net[0], 1, False)]:
        if len(set(points)) == 1:
            continue
        if tuple(points) not in edges:
            start, end = (vertices.setdefault(p, step.vertex(p)) for p in (points[0], points[-1]))
            curve = spline(step, points, degrees[axis], weights[axis])
            edges[tuple(points)] = step.add(f"EDGE_CURVE('',{start},{end},{curve},.T.)")
        uses.append((edges[tuple(points)], forward))
    return step.bound(uses)


def sheet(step, face):
    shell = step.add(f"OPEN_SHELL('',({face}))")
    step.product("sheet", [step.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")])
    return step.data()


def patch(net, degrees=(1, 1), weights=(None, None), used=slice(None), surface=None):
    """A face on the used rows of the net. `surface` makes another with the same boundary."""
    step = Step()
    weights = weights[0] or [1] * len(net), weights[1] or [1] * len(net[0])
    made = surface(step) if surface else spline_surface(step, net, degrees, weights)
    bound = patch_bound(step, net[used], degrees, (weights[0][used], weights[1]))
    return sheet(step, step.face([bound], made))


def wall(profile, degree=1, weights=None, swept=False, **more):
    """The profile, drawn 10 mm along z."""
    def sweep(step):
        curve = spline(step, [(x, y, 0) for x, y in profile], degree, weights)
        along = step.add(f"VECTOR('',{step.direction(Z)},1.)")
        return step.add(f"SURFACE_OF_LINEAR_EXTRUSION('',{curve},{along})")
    return patch([[(x, y, 0), (x, y, 10)] for x, y in profile], (degree, 1), (weights, None),
                 surface=sweep if swept else None, **more)


def turned(profile, degree=1, weights=None, quarters=4, swept=False):
    """The profile of radii and heights, turned about z."""
    def sweep(step):
        curve = spline(step, [(r, 0, z) for r, z in profile], degree, weights)
        axis = step.add(f"AXIS1_PLACEMENT('',{step.point(ORIGIN)},{step.direction(Z)})")
        return step.add(f"SURFACE_OF_REVOLUTION('',{curve},{axis})")
    net = [[(r * x, r * y, z) for r, z in profile] for x, y in CIRCLE[:2 * quarters + 1]]
    return patch(net, (2, degree), ([1, W] * quarters + [1], weights),
                 surface=sweep if swept else None)


def trapezoid(top):
    return patch([[(0, 0, 0), (0, 10, 0)], [(10, 0, 0), (top, 10, 0)]])


def curl(size):
    """A right angle whose corner is a square loop with this side. It crosses at the origin."""
    return [(-10, 0), (size, 0), (size, size), (0, size), (0, -10)]


def bent(degrees):
    angle = math.radians(degrees)
    return [(-10, 0), (0, 0), (10 * math.cos(angle), 10 * math.sin(angle))]


@pytest.fixture
def judge(service):
    """The findings on a file, under the names of the checks that have any."""
    def run(data, checks=CHECKS):
        report = diagnose(service, data, checks)
        assert not any(unfinished(report, name) for name in checks)
        return {name: findings(report, name) for name in checks if findings(report, name)}
    return run


def test_a_short_side_is_measured(judge):
    (finding,) = judge(trapezoid(0.004))[DEGENERATE]
    assert finding.value == pytest.approx(0.004)
    assert finding.location == pytest.approx((0.002, 10, 0))
    assert [name[0] for name in finding.ids] == ["f", "s"]
    assert judge(trapezoid(0))[DEGENERATE][0].value == pytest.approx(0, abs=1e-9)
    assert not judge(trapezoid(0.011))


@pytest.mark.parametrize("swept", [False, True])
@pytest.mark.parametrize("quarters", [1, 4])
def test_poles_seams_and_circles_are_by_design(judge, quarters, swept):
    ball = [(0, -5), (5, -5), (5, 0), (5, 5), (0, 5)]
    assert not judge(turned(ball, 2, [1, W, 1, W, 1], quarters, swept))
    assert not judge(turned([(0.1, 0), (0, 10)], quarters=quarters, swept=swept))
    ring = [(10 + 2 * x, 2 * y) for x, y in CIRCLE]
    assert not judge(turned(ring, 2, [1, W] * 4 + [1], quarters, swept))


@pytest.mark.parametrize("top, waist", [(-10, 5), (-2.5, 8)])
def test_a_bow_tie_is_twisted_at_its_waist(judge, top, waist):
    (finding,) = judge(trapezoid(top), [TWISTED])[TWISTED]
    assert finding.value == pytest.approx(math.pi)
    assert finding.location == pytest.approx((0, waist, 0), abs=0.01)


def test_a_tight_bend_and_a_half_twist_are_regular(judge):
    r = 0.02
    hem = [(-50, r), (-25, r), (0, r), (r, r), (r, 0), (r, -r), (0, -r), (-25, -r), (-50, -r)]
    assert not judge(wall(hem, 2, [1, 1, 1, W, 1, W, 1, 1, 1]))
    assert not judge(patch([[(-5, 0, 0), (5, 10, -1)], [(5, 0, 0), (-5, 10, 1)]]))


def test_a_crease_is_a_fold_only_beyond_the_threshold(judge):
    assert judge(wall(bent(125)))[TWISTED][0].value == pytest.approx(math.radians(125))
    assert list(judge(wall(bent(115)))) == [KINKED]


@pytest.mark.parametrize("swept", [False, True])
def test_a_crossing_is_as_large_as_its_loop(judge, swept):
    for size in 3, 0.01:
        (finding,) = judge(wall(curl(size), swept=swept))[CROSSING]
        assert finding.value == pytest.approx(size * math.sqrt(2), rel=0.01)
        assert finding.location[:2] == pytest.approx((0, 0), abs=1e-5)
    assert CROSSING not in judge(wall(curl(0.006), swept=swept))
    assert CROSSING not in judge(wall(curl(3)[:-1] + [(0, 0.001)], swept=swept))


def test_a_loop_within_one_span_is_found(judge):
    # Symmetric about x = 5, where it crosses at t (1 - t) = 1 / 10 and so at y = 3.
    (finding,) = judge(wall([(0, 0), (20, 10), (-10, 10), (10, 0)], 3))[CROSSING]
    assert finding.location[:2] == pytest.approx((5, 3), abs=1e-4)
    assert finding.value == pytest.approx(7.5 - 3, rel=0.01)


def test_a_closed_figure_of_eight_crosses_even_at_its_seam(judge):
    eight = [(0, 0), (5, 5), (5, -5), (-3, 3), (-4, 0), (-3, -3), (0, 0)]
    assert judge(wall(eight))[CROSSING][0].location[:2] == pytest.approx((0, 0), abs=1e-5)


def test_a_flat_ribbon_that_runs_over_itself_crosses(judge):
    sides = [(5, 0), (0, 5), (-5, 0), (0, -5), (5, 0), (0, 5)]
    ribbon = [[(x * k, y * k, 0) for k in (1 + i / 20, 2)] for i, (x, y) in enumerate(sides)]
    assert CROSSING in judge(patch(ribbon))
    assert CROSSING not in judge(patch(ribbon[:4]))


def test_a_profile_that_crosses_its_axis_pinches_the_surface(judge):
    (finding,) = judge(turned([(6, 0), (-2, 8)], quarters=1, swept=True))[CROSSING]
    assert (finding.value, *finding.location) == pytest.approx((2, 0, 0, 6), abs=1e-6)


def test_a_cone_crosses_if_the_face_passes_its_apex(judge):
    step = Step()
    bounds = [step.bound([(step.ring((0, 0, z), abs(z)), z > 0)], False) for z in (6, -2)]
    cone = step.add(f"CONICAL_SURFACE('',{step.axes((0, 0, 6))},6.,{real(math.pi / 4)})")
    (finding,) = judge(sheet(step, step.face(bounds, cone)))[CROSSING]
    assert (finding.value, *finding.location) == pytest.approx((2, 0, 0, 0), abs=1e-6)


def test_a_surface_that_jumps_is_not_called_sound(service):
    net = [[(x, y, 0), (x, y, 10)] for x, y in [(0, 0), (5, 0), (5, 1), (10, 1)]]
    kinked = patch(net).decode()
    torn = kinked.replace("((2,1,1,2),(2,2),(0.0,1.0,2.0,3.0)", "((2,2,2),(2,2),(0.,1.,2.)")
    assert torn != kinked
    report = diagnose(service, torn.encode(), [KINKED])
    assert len(unfinished(report, KINKED)) == 1


def test_only_the_used_region_counts(judge):
    assert list(judge(wall(curl(3), used=slice(0, 4)))) == [KINKED]
    assert not judge(wall(bent(170), used=slice(0, 2)))


@pytest.mark.parametrize("end, size", [(2.5, 5 * math.cos(2.5) + 3), (2.2, 0)])
def test_a_spindle_torus_crosses_only_if_the_face_passes_the_axis(judge, end, size):
    step = Step()
    places = [(3 + 5 * math.cos(v), 0, 5 * math.sin(v)) for v in (0, end)]
    low, high = (step.vertex(place) for place in places)
    rings = [step.add(f"EDGE_CURVE('',{vertex},{vertex},"
                      + step.add(f"CIRCLE('',{step.axes((0, 0, z), Z, (math.copysign(1, r), 0, 0))}"
                                 f",{real(abs(r))})") + ",.T.)")
             for vertex, (r, _, z) in zip((low, high), places)]
    meridian = step.add(f"CIRCLE('',{step.axes((3, 0, 0), [-c for c in Y], X)},5.)")
    seam = step.add(f"EDGE_CURVE('',{low},{high},{meridian},.T.)")
    torus = step.add(f"TOROIDAL_SURFACE('',{step.axes()},3.,5.)")
    bound = step.bound([(rings[0], True), (seam, True), (rings[1], False), (seam, False)])
    found = judge(sheet(step, step.face([bound], torus)))
    if size:
        assert found[CROSSING][0].value == pytest.approx(abs(size), rel=0.01)
        assert found[CROSSING][0].location == pytest.approx((0, 0, 4), abs=1e-6)
    else:
        assert not found


@pytest.mark.parametrize("distance", [0.9, 2])
def test_an_offset_crosses_past_the_radius_of_curvature(judge, distance):
    # y = x^2 / 2 has a radius of 1 at its vertex. Its offset crosses at y = (d^2 + 1) / 2.
    step = Step()
    net = [[(x, y, 0), (x, y, 10)] for x, y in [(-4, 8), (0, -8), (4, 8)]]
    parabola = spline_surface(step, net, (2, 1), ([1] * 3, [1] * 2))
    offset = step.add(f"OFFSET_SURFACE('',{parabola},{real(-distance)},.F.)")
    xs = [i / 25 for i in range(-100, 101)]
    rows = [[(x - distance * x / math.hypot(1, x), x * x / 2 + distance / math.hypot(1, x), z)
             for z in (0, 10)] for x in xs]
    found = judge(sheet(step, step.face([patch_bound(step, rows, (1, 1), (None, None))], offset)))
    if distance > 1:
        assert found[CROSSING][0].location[:2] == pytest.approx((0, 2.5), abs=1e-4)
    else:
        assert not found


@pytest.mark.parametrize("swept", [False, True])
def test_a_kink_is_measured(judge, swept):
    (finding,) = judge(wall(bent(1.1), swept=swept))[KINKED]
    assert finding.value == pytest.approx(math.radians(1.1))
    assert finding.location[:2] == pytest.approx((0, 0), abs=1e-9)
    assert not judge(wall(bent(0.9), swept=swept))


def test_a_kink_in_a_turned_profile_is_measured(judge):
    (finding,) = judge(turned([(5, 0), (5, 5), (10, 10)], swept=True))[KINKED]
    assert finding.value == pytest.approx(math.pi / 4)


@pytest.mark.parametrize("swept", [False, True])
def test_the_degree_is_the_highest_of_the_surface(judge, swept):
    def of_degree(degree):
        return judge(wall([(i, i % 2) for i in range(degree + 1)], degree, swept=swept))
    assert of_degree(10)[HIGH][0].value == 10
    assert not of_degree(9)


@pytest.mark.parametrize("name", ["sound", "all-nurbs"])
def test_the_bracket_has_sound_surfaces(judge, corpus, name):
    assert not judge((corpus / "damaged" / f"bracket-{name}.stp").read_bytes())
