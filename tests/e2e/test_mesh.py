"""Include Mesh, against the arithmetic of the shapes that are meshed."""

from math import dist, hypot, pi

import pytest

from assembly_files import assembly, zipped
from documents import READERS, find_all, numbers, retrieve, stock_import, warnings, xyz
from feature_text import Machined
from feature_xml import BAR, BAR_VOLUME, bottom, cap, cylinder, feature, procedure
from iges_text import iges_file, line, tetrahedron
from part_xml import X, axes
from service import Fault
from step_text import ORIGIN, box_file


def triples(element, path):
    values = numbers(element, path)
    return list(zip(values[::3], values[1::3], values[2::3]))


def triangles(mesh):
    points = triples(mesh, "Coordinates")
    return [[points[int(i)] for i in corners] for corners in triples(mesh, "Triangles")]


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def enclosed(meshes):
    """Right only if the meshes close and all face outward."""
    return sum(dot(a, cross(b, c)) for mesh in meshes for a, b, c in triangles(mesh)) / 6


def assert_keyed(part):
    for entity, key, made in (("Face", "face", "FaceMesh"), ("Edge", "edge", "EdgePolyline")):
        assert sorted(each.get(key) for each in find_all(part, ".//" + made)) == sorted(
            each.get("id") for each in find_all(part, ".//" + entity))


@pytest.fixture(scope="module")
def drilled(service):
    return service.build(procedure(BAR, feature(
        "round_hole", axes((0, 0, 100), (0, 0, -1), X), bottom("spherical"), Diameter=20,
        Depth=30)))[1]


@pytest.mark.parametrize("reader", READERS)
def test_meshes_close_and_polylines_run_along_their_edges(service, drilled, reader):
    part = retrieve(service, drilled, reader, ["Shape", "Mesh"],
                    "<MeshFineness>fine</MeshFineness>")
    assert_keyed(part)
    assert enclosed(find_all(part, "FaceMesh")) == pytest.approx(
        BAR_VOLUME - cylinder(20, 30) - cap(10, 10), rel=3e-3)
    for mesh in find_all(part, "FaceMesh"):
        normals, (a, b, c) = triples(mesh, "Normals"), triangles(mesh)[0]
        normal = normals[int(numbers(mesh, "Triangles")[0]) % len(normals)]
        assert dot(normal, cross([y - x for x, y in zip(a, b)], [y - x for x, y in zip(a, c)])) > 0
    vertices = {each.get("id"): xyz(each, "VertexGeometry/Point")
                for each in find_all(part, ".//Vertex")}
    for polyline in find_all(part, "EdgePolyline"):
        points = triples(polyline, "Coordinates")
        for end, point in (("EdgeStart", points[0]), ("EdgeEnd", points[-1])):
            ((vertex,),) = find_all(part, f".//Edge[@id='{polyline.get('edge')}']/{end}")
            assert dist(point, vertices[vertex.get("id") or vertex.get("ref")]) < 1e-6


@pytest.mark.parametrize("deflection", [0.1, 0.002])
def test_a_mesh_keeps_within_its_deflection(service, deflection):
    data = service.build(procedure(BAR))[1]
    part = retrieve(service, data, includes=["Mesh"],
                    more=f"<MeshDeflection>{deflection}</MeshDeflection>")
    (wall,) = [mesh for mesh in find_all(part, "FaceMesh") if len(numbers(mesh, "Normals")) > 3]
    sag = max(20 - hypot((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
              for corners in triangles(wall) for a, b in zip(corners, corners[1:]))
    assert deflection / 10 < sag <= deflection and not find_all(part, ".//Face")


def test_a_part_that_is_used_often_is_meshed_once(service):
    data = zipped({"top.stp": assembly("top", [("box.stp", ORIGIN), ("box.stp", (50, 0, 0))]),
                   "box.stp": box_file().data()})
    part = retrieve(service, data, includes=["Topology", "Mesh"])
    assert_keyed(part)
    assert enclosed(find_all(part, ".//FaceMesh")) == pytest.approx(10 * 20 * 30)


def test_iges_faces_and_loose_curves(service):
    part = retrieve(service, iges_file(tetrahedron(6, 2, 3), line((9, 0, 0), (9, 5, 0))),
                    includes=["Shape", "Mesh"])
    assert enclosed(find_all(part, "FaceMesh")) == pytest.approx(6)
    assert [(9, 0, 0), (9, 5, 0)] in [triples(each, "Coordinates")
                                      for each in find_all(part, "EdgePolyline")]


def test_a_query_narrows_the_meshes(service, block):
    face = find_all(retrieve(service, block), ".//Face")[0].get("id")
    part = retrieve(service, block, includes=["Mesh"],
                    more=f"<Query><EntityId>{face}</EntityId></Query>")
    assert [mesh.get("face") for mesh in find_all(part, "FaceMesh")] == [face]


def test_the_solids_of_features_are_meshed(service):
    file = Machined().block()
    file.hole()
    part = retrieve(service, file.data(), includes=["FeatureSolids", "Mesh"])
    assert_keyed(part)
    # The hole's chords span at most 0.33 rad, and so cut off less than 2% of it.
    assert enclosed(find_all(part, "FaceMesh")) - 240000 == pytest.approx(pi * 25 * 20, rel=0.02)


def test_a_meshed_part_can_be_built(service, block):
    _, data, _ = service.build(retrieve(service, block, includes=["Shape", "Mesh"]))
    assert stock_import(data)["faces"] == 8


@pytest.mark.parametrize("option", ["<MeshDeflection>0</MeshDeflection>",
                                    "<MeshFineness>best</MeshFineness>"])
def test_a_bad_fineness_is_refused(service, block, option):
    with pytest.raises(Fault, match="invalid_request: Mesh"):
        retrieve(service, block, includes=["Mesh"], more=option)


@pytest.mark.parametrize("name", ["nist/nist_ctc_01_asme1_ap242-e1.stp", "parts/cube-in.step",
                                  "parts/AVoid.stp", "parts/conical-surface.step",
                                  "parts/SingleSolidSphere.step"])
def test_a_real_part_is_meshed_whole(service, corpus, name):
    data = (corpus / name).read_bytes()
    part = retrieve(service, data, includes=["Shape", "Mesh"])
    assert_keyed(part)
    assert enclosed(find_all(part, ".//FaceMesh")) == pytest.approx(stock_import(data)["volume"],
                                                                    rel=0.02)
    assert warnings(part, "entity_skipped") == []
