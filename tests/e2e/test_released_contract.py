"""A client that was generated from release 0.1.0's contract goes on working."""

import base64

import pytest
from lxml import etree

from assembly_files import assembly, zipped
from documents import find, find_all, kind, schema, text
from feature_text import Machined
from iges_text import iges_file, tetrahedron
from service import CONTENT_TYPES, DATA, ROOT, SOAP11, SOAP12, WSC, Service, envelope, wait_until
from step_text import ORIGIN, Step, box_file
from storing import request, state, tags, upload

RELEASE = DATA / "release-0.1.0"
RELEASED_SCHEMA = etree.XMLSchema(etree.parse(str(RELEASE / "xsd" / "jobs.xsd")))
BOX = box_file().data()
FILES = ["block", "plate", "declared", "toleranced", "assembly", "open", "iges"]


def choices(simple_type, file="messages.xsd"):
    found = etree.parse(str(RELEASE / "xsd" / file)).xpath(
        f"//*[local-name()='simpleType' and @name='{simple_type}']//@value")
    assert found
    return [str(value) for value in found]


def exchange(service, content, version=SOAP11):
    """The response element, or the FaultDetail. Both directions follow the released schemas."""
    for validator in (RELEASED_SCHEMA, schema()):
        validator.assertValid(etree.fromstring(content))
    answer = service.post(envelope(content, version), CONTENT_TYPES[version]).content()
    if kind(answer) == "Fault":
        answer = find(answer, ".//FaultDetail")
    RELEASED_SCHEMA.assertValid(answer)
    return answer


def call(service, content):
    answer = exchange(service, content)
    assert kind(answer) != "FaultDetail", text(answer, "Message")
    return answer


def message(operation, inner="", **values):
    return f'<{operation}Request xmlns="{WSC}">{tags(**values)}{inner}</{operation}Request>'


@pytest.fixture(scope="module")
def files(service, block):
    plate = call(service, message("BuildPart", (ROOT / "client/web/sample.xml").read_text()))
    declared = Machined(shape=lambda step: [step.solid(step.prism_faces(
        [(0, 0), (100, 0), (100, 60), (0, 60)], 40, holes=[(50, 30, 5)]))]).block()
    declared.hole(depth=40)
    lidless = Step()
    lidless.product("open", [lidless.solid(lidless.box_faces((10, 20, 30))[1:])])
    return {"block": block, "plate": base64.b64decode(text(plate, "Contents")),
            "declared": declared.data(), "toleranced": (DATA / "every-construct.stp").read_bytes(),
            "assembly": zipped({"top.stp": assembly("top", [("box.stp", ORIGIN)] * 2),
                                "box.stp": BOX}),
            "open": lidless.data(), "iges": iges_file(tetrahedron(6, 2, 3))}


def declarations(wsdl):
    """Each message, and each operation of the port type and the bindings, with all it holds."""
    return {(each.getparent().get("name"), kind(each), each.get("name")):
            [(part.tag, dict(part.attrib)) for part in each.iter("{*}*")
             if kind(part) != "documentation"]
            for each in wsdl.iter("{http://schemas.xmlsoap.org/wsdl/}operation", "{*}message")}


def test_the_served_wsdl_has_the_released_operations(service):
    released = declarations(etree.parse(str(RELEASE / "wsdl" / "wsc.wsdl")))
    served = declarations(etree.fromstring(service.request("GET", "/wsc?wsdl").body))
    assert len({name for _, tag, name in released if tag == "operation"}) == 14
    assert {key: served.get(key) for key in released} == released


@pytest.mark.parametrize("name", FILES)
def test_retrieve(service, files, name):
    includes = [tags(Include=each) for each in choices("Include")]
    for options in ["", *includes, "".join(includes), tags(Reader="kernel")]:
        call(service, request("PartBinaryContents", files[name], options))


def test_retrieve_with_a_query_and_each_fineness(service, files):
    for fineness in choices("MeshFineness"):
        part = call(service, request(
            "PartBinaryContents", files["plate"], tags(Include="Mesh") +
            f"<Query>{tags(SurfaceType='ConicalSurface')}</Query>{tags(MeshFineness=fineness)}"))
        assert find_all(part, "FaceMesh")


@pytest.mark.parametrize("name", ["block", "assembly", "open", "iges"])
def test_diagnose(service, files, name):
    for options in ("", tags(Check="free_edge", ColouredCopy="STEP")):
        report = call(service, request("DiagnosePartRequest", files[name], options))
        assert find_all(report, "Check")


@pytest.mark.parametrize("name", ["assembly", "open", "iges"])
def test_heal(service, files, name):
    for options in [*(tags(Structure=each) for each in choices("HealStructure", "healing.xsd")),
                    *(tags(Format=each) for each in choices("HealFormat", "healing.xsd"))]:
        assert text(call(service, request("HealPartRequest", files[name], options)), "Contents")


@pytest.mark.parametrize("file_format", choices("FileFormat"))
def test_build(service, block, file_format):
    part = call(service, request("PartBinaryContents", block,
                                 tags(Include="Shape") + tags(Include="RecognizedFeatures")))
    for replay in ("false", "true"):
        options = f"<Options>{tags(Format=file_format, Replay=replay)}</Options>"
        built = call(service, message("BuildPart", etree.tounicode(part) + options))
        assert text(built, "Contents")


def test_models_and_jobs(tmp_path, block):
    with Service("--data", tmp_path) as node:
        def ask(operation, inner="", **values):
            return call(node, message(operation, inner, **values))

        def submit(content, **values):
            return text(ask("SubmitJob", content, **values), "Job/JobId")

        model = text(ask("StoreModel", upload(block)), "ModelId")
        assert find_all(ask("ListModels"), "Model")
        assert find_all(ask("SearchModels", f"<Feature>{tags(Kind='step')}</Feature>"), "Match")
        jobs = [submit(request(element, model), Key=element)
                for element in ("PartBinaryContents", "DiagnosePartRequest", "HealPartRequest")]
        failed = submit(request("PartBinaryContents", block[:900]))
        for job in jobs:
            wait_until(lambda: state(node, job) == "done")
            ask("CollectJob", JobId=job)
        wait_until(lambda: state(node, failed) == "failed")
        assert text(ask("GetJob", JobId=failed), "Job/FaultDetail/Code") == "truncated_file"
        later = submit(request("HealPartRequest", model), NotBefore="2999-01-01T00:00:00Z")
        assert text(exchange(node, message("CollectJob", JobId=later)), "Code") == "not_ready"
        ask("CancelJob", JobId=later)
        assert len(find_all(ask("ListJobs"), "Job")) == 5
        ask("DeleteJob", JobId=later)
        ask("DeleteModel", ModelId=model)
        for gone in (message("GetJob", JobId=later), message("DeleteModel", ModelId=model)):
            assert text(exchange(node, gone), "Code") == "not_found"


@pytest.mark.parametrize("version", [SOAP11, SOAP12])
def test_faults(service, version):
    for element in ("PartBinaryContents", "DiagnosePartRequest", "HealPartRequest"):
        for data, code in ((b"", "empty_file"), (BOX[:900], "truncated_file"),
                           (b"no CAD file", "unknown_format")):
            assert text(exchange(service, request(element, data), version), "Code") == code
    shapeless = message("BuildPart", "<Part><Name>nothing</Name></Part>")
    assert text(exchange(service, shapeless, version), "Code") == "no_exact_shape"
