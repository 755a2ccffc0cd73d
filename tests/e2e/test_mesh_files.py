"""What the mesh files of ConvertPart hold, by readers that share no code with the service."""

import base64
import bisect
import collections
import ctypes
import io
import json
import math
import re
import struct
import subprocess
import zipfile

import pytest
from lxml import etree
from PIL import Image
from pytest import approx

from documents import text, warnings
from service import DATA
from step_text import X, Y, Z, Step
from storing import request, tags

NAME = '<b> & "Gehäuse" #1'
CORE = {"c": "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"}
# The box of 10 by 20 by 30 in `assembly`: as it is, turned and moved, and mirrored and doubled.
PLACED = [[0, 0, 0, 10, 20, 30], [80, 5, 7, 100, 15, 37], [200, -40, 0, 220, 0, 60]]
VOLUMES = [6000, 6000, 48000]


def convert(service, data, name, **options):
    response = service.call(request("ConvertPartRequest", data, tags(Format=name, **options)))
    return base64.b64decode(text(response, "Contents")), response


@pytest.fixture(scope="module")
def assembly():
    """The file, and the id of the box's one red face."""
    step = Step()
    faces = step.box_faces((10, 20, 30))
    solid = step.solid(faces)
    step.paint(solid, (0, 0.5, 1))
    step.paint(faces[0], (1, 0, 0))
    box = step.product(NAME.replace("ä", "\\X\\E4"), [solid])
    targets = [step.axes(), step.axes((100, 5, 7), Z, Y), step.axes((150, 0, 0))]
    mirror = step.add(f"CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{step.direction(X)},"
                      f"{step.direction((0, -1, 0))},{step.point((50, 0, 0))},2.,"
                      f"{step.direction(Z)})")
    image = step.product("image", [step.mapped(box.origin, box.representation, mirror)])
    top = step.product("top", targets)
    for child, target, name in zip((box, box, image), targets, ("first", "second", "third")):
        step.place(top, child, target, name)
    return step.data(), "f" + faces[0][1:]


@pytest.fixture(params=["assembly", "l-block.stp", "cax-if/as1-oc-214.stp",
                        "nist/nist_ctc_01_asme1_rd.stp", "nist/nist_ftc_08_asme1_ap242-e1-tg.stp"])
def solids(request, assembly):
    if request.param == "assembly":
        return assembly[0]
    folder = request.getfixturevalue("corpus") if "/" in request.param else DATA
    return (folder / request.param).read_bytes()


def volume(triangles):
    return sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2])
               for a, b, c in triangles for i in range(3)) / 6


def extent(triangles):
    axes = list(zip(*(corner for triangle in triangles for corner in triangle)))
    return [*map(min, axes), *map(max, axes)]


def check_placed(bodies):
    bodies = sorted(bodies, key=extent)
    assert [extent(body) for body in bodies] == [approx(box, abs=1e-4) for box in PLACED]
    assert [volume(body) for body in bodies] == approx(VOLUMES, rel=1e-5)


def moved(triangles, columns):
    """By the three axes and the origin. Both glTF and 3MF turn mirrored triangles back."""
    turn = 1 if volume([columns[:3]]) > 0 else -1
    return [[[sum(weight * column[i] for weight, column in zip((*corner, 1), columns))
              for i in range(3)] for corner in triangle[::turn]] for triangle in triangles]


class Glb:
    def __init__(self, data):
        size = struct.unpack_from("<I", data, 12)[0]
        self.json, self.binary = json.loads(data[20:20 + size]), data[28 + size:]

    def triples(self, index):
        accessor = self.json["accessors"][index]
        start = accessor["byteOffset"] + self.json["bufferViews"][accessor["bufferView"]][
            "byteOffset"]
        count = accessor["count"] * (3 if accessor["type"] == "VEC3" else 1)
        code = {5123: "H", 5125: "I", 5126: "f"}[accessor["componentType"]]
        values = struct.unpack_from(f"<{count}{code}", self.binary, start)
        return [values[i:i + 3] for i in range(0, count, 3)]

    def triangles(self, primitive):
        points = self.triples(primitive["attributes"]["POSITION"])
        return [[points[i] for i in corners] for corners in self.triples(primitive["indices"])]

    def bodies(self, number=0):
        node = self.json["nodes"][number]
        found = [body for child in node.get("children", []) for body in self.bodies(child)]
        if "mesh" in node:
            found.append([triangle for primitive in self.json["meshes"][node["mesh"]]["primitives"]
                          for triangle in self.triangles(primitive)])
        if "matrix" not in node:
            return found
        return [moved(body, [node["matrix"][i:i + 3] for i in (0, 4, 8, 12)]) for body in found]


def test_a_glb_places_one_mesh_in_metres_with_y_up(service, assembly):
    glb = Glb(convert(service, assembly[0], "GLB")[0])
    to_model = [(1000, 0, 0), (0, 0, 1000), (0, -1000, 0), (0, 0, 0)]
    check_placed(moved(body, to_model) for body in glb.bodies())
    assert [mesh["name"] for mesh in glb.json["meshes"]] == [NAME]
    assert [node["name"] for node in glb.json["nodes"]] == ["top", NAME, NAME, "image", NAME]
    uses = {node["extras"].get("occurrenceName") for node in glb.json["nodes"]}
    assert {"first", "second"} < uses


def test_a_glb_leads_from_a_triangle_to_its_face_and_colour(service, assembly):
    glb = Glb(convert(service, assembly[0], "GLB")[0])
    faces, colours = collections.defaultdict(list), {}
    for primitive in glb.json["meshes"][0]["primitives"]:
        table, material = primitive["extras"], glb.json["materials"][primitive["material"]]
        normals = glb.triples(primitive["attributes"]["NORMAL"])
        for number, corners in enumerate(glb.triples(primitive["indices"])):
            face = table["faces"][bisect.bisect(table["firstTriangles"], number) - 1]
            faces[face] += [normals[corner] for corner in corners]
            colours[face] = material["pbrMetallicRoughness"]["baseColorFactor"]
    assert [(len(normals), len(set(normals))) for normals in faces.values()] == [(6, 1)] * 6
    assert faces[assembly[1]][0] == (0, -1, 0)
    assert colours.pop(assembly[1]) == approx([1, 0, 0, 1])
    assert list(colours.values()) == [approx([0, 0.214, 1, 1], abs=1e-3)] * 5


def test_a_glb_with_more_points_than_short_indices_reach(service):
    step, count = Step(), 33000
    points = ",".join(f"({i // 2}.,{i % 2}.,0.)" for i in range(2 * count))
    strip = ",".join(str(i + 1) for i in range(2 * count))
    coordinates = step.add(f"COORDINATES_LIST('',{2 * count},({points}))")
    face = step.add(f"COMPLEX_TRIANGULATED_FACE('',{coordinates},{2 * count},(),$,(),"
                    f"(({strip})),())")
    step.product("strip", [step.add(f"TESSELLATED_SHELL('',({face}),$)")])
    (body,) = Glb(convert(service, step.data(), "GLB")[0]).bodies()
    assert len(body) == 2 * count - 2
    assert extent(body[-1:]) == approx([32.998, 0, -0.001, 32.999, 0, 0])


def test_gltf_validator_accepts_the_glb(service, solids):
    if subprocess.run(["node", "-e", "require.resolve('gltf-validator')"],
                      capture_output=True).returncode != 0:
        pytest.skip("npm's gltf-validator is not in NODE_PATH")
    script = ("require('gltf-validator').validateBytes(new Uint8Array(fs.readFileSync(0)))"
              ".then(report => console.log(JSON.stringify(report.issues.messages)))")
    assert json.loads(subprocess.check_output(["node", "-e", script],
                                              input=convert(service, solids, "GLB")[0])) == []


def test_an_stl_faces_outward_in_a_mirror(service, assembly):
    data, response = convert(service, assembly[0], "STL")
    triangles = [(row[3:6], row[6:9], row[9:12]) for row in struct.iter_unpack("<12fH", data[84:])]
    check_placed(triangles[i:i + 12] for i in range(0, len(triangles), 12))
    assert len(warnings(response, "not_carried")) == 2  # the colours and the tree


def test_admesh_finds_nothing_to_mend_in_the_stl(service, solids, tmp_path):
    (tmp_path / "part.stl").write_bytes(convert(service, solids, "STL")[0])
    report = subprocess.check_output(["admesh", tmp_path / "part.stl"], text=True)
    counts = re.findall(r"(?:Total disconnected facets|Degenerate facets|Edges fixed|Facets \w+ed"
                        r"|Backwards edges) +: +(\d+)", report)
    assert counts == ["0"] * 7, report


def test_an_obj_has_named_and_welded_bodies(service, assembly):
    names, bodies, rows = [], [], {"v": [None], "vn": [None]}
    for line in convert(service, assembly[0], "OBJ")[0].decode().splitlines()[1:]:
        key, rest = line.split(" ", 1)
        if key == "o":
            names.append(rest)
            bodies.append([])
        elif key == "f":
            corners = [[int(index) for index in corner.split("//")] for corner in rest.split()]
            a, b, c = triangle = [rows["v"][point] for point, _ in corners]
            sides = [[q - p for p, q in zip(a, end)] for end in (b, c)]
            assert all(volume([(*sides, rows["vn"][normal])]) > 0 for _, normal in corners)
            bodies[-1].append(triangle)
        else:
            rows[key].append([float(value) for value in rest.split()])
    check_placed(bodies)
    assert names == [NAME.replace("#", "_")] * 3 and len(rows["v"]) == 1 + 3 * 8


def model_of(package):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(package)).read("3D/3dmodel.model"))


def test_a_3mf_places_one_coloured_object(service, assembly):
    model = model_of(convert(service, assembly[0], "3MF")[0])
    objects = {each.get("id"): each for each in model.findall(".//c:object", CORE)}
    box, _, top = objects.values()
    assert (model.get("unit"), box.get("name"), top.get("name")) == ("millimeter", NAME, "top")
    assert model.find("c:build/c:item", CORE).get("objectid") == top.get("id")
    points = [[float(each.get(axis)) for axis in "xyz"]
              for each in box.findall(".//c:vertex", CORE)]
    facets = box.findall(".//c:triangle", CORE)
    triangles = [[points[int(each.get(f"v{i}"))] for i in (1, 2, 3)] for each in facets]

    def bodies(holder):
        if holder is box:
            yield triangles
        for component in holder.findall("c:components/c:component", CORE):
            matrix = [float(value) for value in component.get("transform").split()]
            for body in bodies(objects[component.get("objectid")]):
                yield moved(body, [matrix[i:i + 3] for i in (0, 3, 6, 9)])

    check_placed(bodies(top))
    palette = [base.get("displaycolor") for base in model.findall(".//c:base", CORE)]
    assert collections.Counter(palette[int(each.get("p1", box.get("pindex")))]
                               for each in facets) == {"#0080FFFF": 10, "#FF0000FF": 2}


def test_an_open_shell_is_a_warning_and_in_a_3mf_a_surface(service):
    step = Step()
    shell = step.add(f"OPEN_SHELL('',({','.join(step.box_faces((1, 2, 3))[1:])}))")
    step.product("tray", [step.add(f"SHELL_BASED_SURFACE_MODEL('',({shell}))")])
    package, response = convert(service, step.data(), "3MF")
    assert model_of(package).find(".//c:object", CORE).get("type") == "surface"
    assert len(warnings(response, "shape_invalid")) == 1
    assert len(warnings(convert(service, step.data(), "STL")[1], "shape_invalid")) == 1


def test_lib3mf_finds_the_3mf_manifold(service, solids):
    library = ctypes.CDLL("lib3MF.so.1")

    def ask(function, *arguments):
        """Each function returns a status, and its result through the last argument."""
        result = ctypes.c_void_p()
        assert getattr(library, "lib3mf_" + function)(*arguments, ctypes.byref(result)) == 0
        return result

    package = convert(service, solids, "3MF")[0]
    model = ask("createmodel")
    reader = ask("model_queryreader", model, b"3mf")
    assert library.lib3mf_reader_setstrictmodeactive(reader, 1) == 0
    assert library.lib3mf_reader_readfrombuffer(reader, package, ctypes.c_uint64(len(package))) == 0
    assert not ask("reader_getwarningcount", reader)
    meshes, verdicts = ask("model_getmeshobjects", model), []
    while ask("resourceiterator_movenext", meshes):
        verdicts.append(bool(ask("meshobject_ismanifoldandoriented",
                                 ask("resourceiterator_getcurrent", meshes))))
    assert verdicts == [True] * len(model_of(package).findall(".//c:mesh", CORE))


def test_a_picture_outlines_a_curved_face_where_it_has_no_edge(service):
    step = Step()
    step.product("cone", [step.frustum(10, 20, 10, math.pi / 4)])
    data = convert(service, step.data(), "PNG", View="front", Width=800)[0]
    picture = Image.open(io.BytesIO(data)).convert("L")
    row = [picture.getpixel((x, 400)) for x in range(800)]
    # At half height the cone is 30 wide, and 40 take 736 pixels.
    assert max(min(row[118:130]), min(row[670:682])) < 70 < min(row[130:670])


@pytest.mark.parametrize("name", ["GLB", "STL", "3MF", "OBJ", "PNG"])
def test_the_bytes_repeat(service, assembly, name):
    assert convert(service, assembly[0], name)[0] == convert(service, assembly[0], name)[0]
