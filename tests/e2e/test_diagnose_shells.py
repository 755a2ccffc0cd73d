"""DiagnosePart's checks between faces: sewing, gaps, holes, orientation and duplicates."""

import math
import re

import pytest
from pytest import approx

from documents import find_all, text
from reports import diagnose, findings
from step_text import Step, Z, listed, real

SHELL_CHECKS = ["sewing_candidate", "face_gap", "free_edge", "void_face", "non_tangent_faces",
                "inconsistent_orientation", "non_manifold_edge", "duplicate_face",
                "duplicate_solid"]
SIZE = (10, 20, 30)
SQUARE = [(0, 0), (40, 0), (40, 40), (0, 40)]


def judged(service, data, **thresholds):
    """The findings of each of these checks that has any."""
    report = diagnose(service, data, SHELL_CHECKS, thresholds)
    assert not find_all(report, ".//Unfinished")
    return {name: found for name in SHELL_CHECKS if (found := findings(report, name))}


def values(found):
    return sorted(finding.value for finding in found)


def counts(found):
    return {name: len(each) for name, each in found.items()}


def face_id(name):
    return "f" + name[1:]


def bracket(corpus, name):
    return (corpus / "damaged" / f"bracket-{name}").read_bytes()


class Sheets(Step):
    """Makes loose faces, and files of them."""

    def __init__(self):
        super().__init__()
        self.shared = {}

    def segment(self, a, b, share):
        """The edge, and whether it runs from a to b."""
        if share and (b, a) in self.shared:
            return self.shared[b, a], False
        if not (share and (a, b) in self.shared):
            self.shared[a, b] = self.add(
                f"EDGE_CURVE('',{self.vertex(a)},{self.vertex(b)},{self.line(a, b)},.T.)")
        return self.shared[a, b], True

    def polygon(self, *corners, share=False):
        """The first corner is convex. With share, it has the edges of those made before."""
        x, y = ([b - a for a, b in zip(corners[0], corners[i])] for i in (1, -1))
        normal = [x[i - 2] * y[i - 1] - x[i - 1] * y[i - 2] for i in range(3)]
        sides = [self.segment(a, b, share) for a, b in zip(corners, corners[1:] + corners[:1])]
        return self.face([self.bound(sides)], self.plane(corners[0], normal, x))

    def tile(self, x0, x1, y0, y1, z=0, share=False):
        return self.polygon((x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z), share=share)

    def arcs(self, radius, z, angles):
        circle = self.add(f"CIRCLE('',{self.axes((0, 0, z))},{real(radius)})")
        ends = [self.vertex((radius * math.cos(a), radius * math.sin(a), z)) for a in angles]
        return [self.add(f"EDGE_CURVE('',{a},{b},{circle},.T.)")
                for a, b in zip(ends, ends[1:] + ends[:1])]

    def disc(self, radius, z, angles):
        bound = self.bound([(edge, True) for edge in self.arcs(radius, z, angles)])
        return self.face([bound], self.plane((0, 0, z)))

    def wall(self, radius, height, angles):
        low, high = (self.arcs(radius, z, angles) for z in (0, height))
        return self.face([self.bound([(edge, True) for edge in low], False),
                          self.bound([(edge, False) for edge in reversed(high)], False)],
                         self.add(f"CYLINDRICAL_SURFACE('',{self.axes()},{real(radius)})"))

    def turned(self, face):
        return self.add(f"ORIENTED_FACE('',*,{face},.F.)")

    def sheet(self, faces):
        shell = self.add(f"OPEN_SHELL('',{listed(faces)})")
        return self.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")

    def file(self, *items):
        self.product("part", items)
        return self.data()

    def loose(self, *faces):
        return self.file(*[self.sheet([face]) for face in faces])

    def rewrite(self, name, old, new):
        index = int(name[1:]) - self.first
        assert old in self.lines[index]
        self.lines[index] = self.lines[index].replace(old, new)

    def assembly(self, part, *places):
        """Returns the usages."""
        targets = [self.axes(*place) for place in places]
        whole = self.product("whole", targets)
        return [self.place(whole, part, target) for target in targets]


@pytest.fixture
def step():
    return Sheets()


@pytest.mark.parametrize("gap, pairs, gaps", [(0, 1, 0), (0.009, 1, 0), (0.011, 1, 1),
                                              (0.49, 1, 1), (0.51, 0, 0)])
def test_two_faces_a_gap_apart(service, step, gap, pairs, gaps):
    faces = step.tile(0, 10, 0, 20), step.tile(10 + gap, 30, 0, 20)
    found = judged(service, step.loose(*faces))
    assert values(found.get("sewing_candidate", [])) == approx([gap] * pairs, abs=1e-9)
    assert values(found.get("face_gap", [])) == approx([gap] * gaps)
    assert len(found["free_edge"]) == 8 - 2 * pairs and "void_face" not in found
    for pair in found.get("sewing_candidate", []):
        assert [i[0] for i in pair.ids[:2]] == ["e", "e"]
        assert list(pair.ids[2:]) == [face_id(face) for face in faces]


def test_the_thresholds_decide_what_is_sewn_and_what_is_a_gap(service, step):
    data = step.loose(step.tile(0, 10, 0, 20), step.tile(10.8, 30, 0, 20))
    assert counts(judged(service, data, sewing_candidate=1, face_gap=0.9)) == {
        "sewing_candidate": 1, "free_edge": 6}


def test_a_long_edge_matches_short_ones_and_the_rest_of_it_is_free(service, step):
    long = step.tile(0, 60, -7, 0)
    found = judged(service, step.loose(long, step.tile(0, 10, 0, 5), step.tile(10, 43, 0, 5)))
    assert len(found["sewing_candidate"]) == 3
    assert values(f for f in found["free_edge"] if face_id(long) in f.ids) == approx([7, 7, 17, 60])


def test_a_gap_that_widens_is_measured_at_its_widest(service, step):
    wedge = step.polygon((10, 0, 0), (30, 0, 0), (30, 20, 0), (10.2, 20, 0))
    found = judged(service, step.loose(step.tile(0, 10, 0, 20), wedge))
    assert values(found["face_gap"]) == approx([0.2], rel=1e-3)


@pytest.mark.parametrize("angles, pairs", [([0], 2), ([1], 2), ([0.01], 2), ([0.5, 2, 4], 6)])
def test_circles_match_however_they_are_split(service, step, angles, pairs):
    found = judged(service, step.loose(step.wall(10, 30, [0]), step.disc(9.98, 0, angles),
                                       step.disc(9.98, 30, angles)))
    assert set(found) == {"sewing_candidate", "face_gap"}
    assert values(found["face_gap"]) == approx([0.02] * pairs, rel=1e-4)


def test_faces_that_meet_at_a_corner_and_the_sides_of_a_strip_are_no_pair(service, step):
    found = judged(service, step.loose(step.tile(0, 10, 0, 10), step.tile(9.9, 20, 10, 20),
                                       step.tile(50, 50.2, 0, 10)))
    assert counts(found) == {"free_edge": 12}


@pytest.mark.parametrize("thickness", [0.2, 0.004])
def test_a_thin_plate_is_sewn_along_its_edges_not_across_its_wall(service, step, thickness):
    ring = [(x, y, 0) for x, y in SQUARE]
    sides = [step.polygon(a, b, (*b[:2], thickness), (*a[:2], thickness))
             for a, b in zip(ring, ring[1:] + ring[:1])]
    data = step.loose(step.tile(0, 40, 0, 40), step.tile(0, 40, 0, 40, thickness), *sides)
    found = judged(service, data, duplicate_face=0.001)
    assert set(found) == {"sewing_candidate"}
    assert values(found["sewing_candidate"]) == approx([0] * 12, abs=1e-9)


def test_faces_that_lie_on_each_other_are_not_sewn_into_a_fold(service, step):
    found = judged(service, step.loose(*[step.tile(0, x, 0, 20) for x in (10, 7, 4)]))
    assert counts(found) == {"free_edge": 12}


def test_a_part_smaller_than_the_thresholds_is_judged_by_its_own_size(service, step):
    size = 0.008
    ring = [(0, 0, 0), (size, 0, 0), (size, size, 0), (0, size, 0)]
    sides = [step.polygon(a, b, (*b[:2], size), (*a[:2], size))
             for a, b in zip(ring, ring[1:] + ring[:1])]
    found = judged(service, step.loose(step.polygon(*ring), *sides))
    assert counts(found) == {"sewing_candidate": 8, "free_edge": 4, "void_face": 1}
    assert values(found["void_face"]) == approx([size ** 2])


def test_the_faces_of_iges_are_sewn_into_a_closed_shell(service, step):
    faces = step.prism_faces(SQUARE, 10, holes=[(20, 20, 5)])
    part = service.retrieve(step.loose(*faces))
    assert set(judged(service, service.build(part, "IGES")[1])) <= {"sewing_candidate"}


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("missing, area, edges", [(1, 1600 - 25 * math.pi, 5), (2, 400, 4),
                                                  (6, 100 * math.pi, 2)])
def test_a_missing_face_is_one_finding(service, step, closed, missing, area, edges):
    faces = step.prism_faces(SQUARE, 10, holes=[(20, 20, 5)])
    del faces[missing]
    found = judged(service, step.file((step.solid if closed else step.sheet)(faces)))
    assert counts(found) == {"free_edge": edges, "void_face": 1}
    (hole,) = found["void_face"]
    assert hole.value == approx(area)
    assert set(hole.ids[:edges]) == {edge.ids[0] for edge in found["free_edge"]}
    assert set(hole.ids[edges:]) == {edge.ids[1] for edge in found["free_edge"]}


def test_a_missing_face_round_a_corner_has_its_area_estimated(service, step):
    faces = step.prism_faces([(0, 0), (40, 0), (40, 30), (39, 37), (32, 40), (0, 40)], 100)
    (hole,) = judged(service, step.file(step.solid(faces[:4] + faces[6:])))["void_face"]
    assert hole.value == approx(100 * (math.hypot(1, 7) + math.hypot(7, 3)), rel=0.2)
    assert "estimated" in hole.message


def test_a_crack_is_no_missing_face(service, step):
    faces = step.box_faces((2000, 20, 30))
    faces[1] = step.polygon((0, 0, 30), (1000, 0.6, 30), (2000, 0, 30), (2000, 20, 30), (0, 20, 30))
    found = judged(service, step.file(step.sheet(faces)))
    assert counts(found) == {"sewing_candidate": 3, "free_edge": 3}


def test_a_patch_that_a_sheet_lacks_is_missing_but_its_border_is_not(service, step):
    tiles = [step.tile(x, x + 10, y, y + 10) for x in (0, 10, 20) for y in (0, 10, 20)
             if (x, y) != (10, 10)]
    assert values(judged(service, step.loose(*tiles))["void_face"]) == approx([100])


@pytest.mark.parametrize("kept", [[1], [1, 2], [1, 2, 4], [2, 3, 4, 5]],
                         ids=["plate", "angle", "channel", "tube"])
def test_an_open_sheet_has_no_missing_face(service, step, kept):
    faces = step.prism_faces(SQUARE, 40, holes=[(20, 20, 5)])
    assert set(judged(service, step.file(step.sheet([faces[i] for i in kept])))) == {"free_edge"}


@pytest.mark.parametrize("share", [True, False])
@pytest.mark.parametrize("degrees, is_found", [(0.4, False), (0.6, True), (4.9, True),
                                               (5.1, False), (178, False)])
def test_a_slight_crease_is_not_tangent(service, step, share, degrees, is_found):
    angle = math.radians(degrees)
    x, z = 10 * math.cos(angle), 10 * math.sin(angle)
    faces = [step.tile(-30, 0, 0, 20, share=share),
             step.polygon((0, 0, 0), (x, 0, z), (x, 20, z), (0, 20, 0), share=share)]
    found = judged(service, step.file(step.sheet(faces)))
    assert values(found.get("non_tangent_faces", [])) == approx([angle] * is_found)


@pytest.mark.parametrize("fault", ["sense", "use", "hole"])
def test_a_flipped_face_is_blamed_and_its_neighbours_are_not(service, step, fault):
    faces = step.prism_faces(SQUARE, 10, holes=[(20, 20, 5)])
    top = faces[1]
    if fault == "sense":
        step.rewrite(top, ".T.", ".F.")
    elif fault == "use":
        faces[1] = step.turned(top)
    else:
        step.rewrite(re.findall(r"#\d+", step.lines[int(top[1:]) - 1])[2], ".T.", ".F.")
    found = judged(service, step.file(step.solid(faces)))
    assert counts(found) == {"inconsistent_orientation": 1}
    (flipped,) = found["inconsistent_orientation"]
    assert (flipped.ids[0], flipped.value) == (face_id(top), approx(1600 - 25 * math.pi, rel=1e-3))


def test_loose_faces_have_no_orientation_between_them(service, step):
    found = judged(service, step.loose(step.tile(0, 10, 0, 20), step.tile(30, 10, 0, 20)))
    assert counts(found) == {"sewing_candidate": 1, "free_edge": 6}


def test_a_shell_that_is_inside_out(service, step):
    shell = step.shell([step.turned(face) for face in step.box_faces(SIZE)])
    found = judged(service, step.file(step.add(f"MANIFOLD_SOLID_BREP('',{shell})")))
    assert [(f.ids[0], f.value) for f in found["inconsistent_orientation"]] == [
        ("sh" + shell[1:], approx(2200))]


@pytest.mark.parametrize("flag, areas", [("F", []), ("T", [24])])
def test_a_void_faces_away_from_the_material(service, step, flag, areas):
    inner = step.shell(step.box_faces((2, 2, 2), (4, 4, 4)))
    void = step.add(f"ORIENTED_CLOSED_SHELL('',*,{inner},.{flag}.)")
    solid = step.add(f"BREP_WITH_VOIDS('',{step.shell(step.box_faces(SIZE))},({void}))")
    found = judged(service, step.file(solid))
    assert values(found.get("inconsistent_orientation", [])) == approx(areas)


@pytest.mark.parametrize("share", [True, False])
@pytest.mark.parametrize("count", [2, 3, 4])
def test_more_than_two_faces_on_an_edge(service, step, share, count):
    fins = [step.polygon((0, 0, 0), (x, y, 0), (x, y, 20), (0, 0, 20), share=share)
            for x, y in [(10, 0), (0, 10), (-10, 0), (0, -10)][:count]]
    found = judged(service, step.file(step.sheet(fins)))
    assert values(found.get("non_manifold_edge", [])) == [count] * (count > 2)
    assert len(found["free_edge"]) == 3 * count


@pytest.mark.parametrize("shift, is_found", [(0, True), (0.009, True), (0.011, False)])
def test_a_face_twice_whatever_its_edges_and_sense(service, step, shift, is_found):
    first = step.tile(0, 10, 0, 20)
    copy = step.polygon(*[(x, y, shift) for x, y in [(10, 20), (10, 7), (10, 0), (0, 0), (0, 20)]])
    found = judged(service, step.loose(first, copy)).get("duplicate_face", [])
    assert [(list(f.ids), f.value) for f in found] == [
        ([face_id(copy), face_id(first)], approx(shift, abs=1e-9))] * is_found


def test_a_wall_twice_with_other_vertices(service, step):
    found = judged(service, step.loose(step.wall(10, 30, [0]), step.wall(10, 30, [2, 5])))
    assert len(found["duplicate_face"]) == 1


@pytest.mark.parametrize("shift, solids, faces", [(0.009, 1, 6), (0.011, 0, 0)])
def test_a_solid_twice(service, step, shift, solids, faces):
    first, copy = step.box(), step.solid(step.box_faces(SIZE, (shift, 0, 0))[::-1])
    found = judged(service, step.file(first, copy))
    assert [(list(f.ids), f.value) for f in found.get("duplicate_solid", [])] == [
        (["s" + copy[1:], "s" + first[1:]], approx(shift))] * solids
    assert len(found.get("duplicate_face", [])) == faces


def test_a_solid_twice_with_its_faces_split_otherwise(service, step):
    split = step.prism_faces([(0, 0), (4, 0), (10, 0), (10, 20), (0, 20)], 30)
    assert len(judged(service, step.file(step.box(), step.solid(split)))["duplicate_solid"]) == 1


def test_solids_that_touch_are_sound(service, step):
    assert not judged(service, step.file(step.box(), step.box(SIZE, (10, 0, 0))))


def test_only_the_occurrence_in_the_same_place_is_a_duplicate(service, step):
    solid = step.box()
    half_turn = ((110, 20, 0), Z, (-1, 0, 0))
    usages = step.assembly(step.product("bolt", [solid]), [(100, 0, 0)], [(110, 0, 0)],
                           [(300, 0, 0)], half_turn)
    found = judged(service, step.data())
    assert counts(found) == {"duplicate_solid": 1, "duplicate_face": 6}
    (twice,) = found["duplicate_solid"]
    assert list(twice.ids) == ["s" + solid[1:], "o" + usages[3][1:], "o" + usages[0][1:]]
    assert 100 <= twice.location[0] <= 110


def test_an_assembly_too_large_to_expand_is_left_undecided(service, step):
    part = step.product("grain", [step.box((1, 1, 1))])
    for level in range(25):
        targets = [step.axes(), step.axes((2.0 ** (level + 1), 0, 0))]
        pair = step.product(f"level {level}", targets)
        for target in targets:
            step.place(pair, part, target)
        part = pair
    report = diagnose(service, step.data(), ["duplicate_solid"])
    assert "too many occurrences" in text(report, "Check/Unfinished/Reason")
    assert text(report, "Verdict") == "undecided"


@pytest.mark.parametrize("name, expected", [
    ("sound.stp", {}), ("all-nurbs.stp", {}), ("sliver.stp", {}),
    ("flipped-face.stp", {"inconsistent_orientation": 1}),
    ("void-flat.stp", {"void_face": 1, "free_edge": 4}),
    ("void-curved.stp", {"void_face": 1, "free_edge": 2}),
    ("duplicate.stp", {"duplicate_solid": 1, "duplicate_face": 12, "free_edge": 4})])
def test_the_damaged_brackets(service, corpus, name, expected):
    assert counts(judged(service, bracket(corpus, name))) == expected


@pytest.mark.parametrize("name, check, entity, value", [
    ("flipped-face.stp", "inconsistent_orientation", "f17", None),
    ("duplicate.stp", "duplicate_solid", "s837", 0),
    ("void-flat.stp", "void_face", None, 16844.83179 - 16344.83179),
    ("void-curved.stp", "void_face", None, 16844.83179 - 16279.34512)])
def test_the_brackets_defects(service, corpus, name, check, entity, value):
    (found,) = judged(service, bracket(corpus, name))[check]
    assert entity is None or found.ids[0] == entity
    assert value is None or found.value == approx(value, abs=1e-3)


def test_the_loose_bracket_closes_and_the_moved_face_leaves_gaps(service, corpus):
    loose, moved = (judged(service, bracket(corpus, f"{name}.igs"))
                    for name in ("loose-faces", "gap"))
    assert set(loose) == {"sewing_candidate"}
    assert set(moved) == {"sewing_candidate", "face_gap"}
    assert len(moved["sewing_candidate"]) == len(loose["sewing_candidate"])
    assert values(moved["face_gap"]) == approx([0.03] * len(moved["face_gap"]), rel=1e-3)
    assert len(set.intersection(*[set(gap.ids) for gap in moved["face_gap"]])) == 1


@pytest.mark.parametrize("name", ["gap.igs", "void-flat.stp", "duplicate.stp", "flipped-face.stp"])
def test_each_check_finds_the_same_alone(service, corpus, name):
    data = bracket(corpus, name)
    together = diagnose(service, data)
    for check in SHELL_CHECKS:
        assert findings(diagnose(service, data, [check]), check) == findings(together, check)
