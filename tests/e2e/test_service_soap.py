"""Envelopes in all their forms, and the fault for each bad one."""

import base64
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import etree

from service import CONTENT_TYPES, NS, SOAP11, SOAP12, WSC, Fault, envelope, retrieve_request

NAME = "<FileName>a</FileName>"
CONTENTS = "<Contents>QUJD</Contents>"


def retrieval(children, version=SOAP11):
    return envelope(f'<PartBinaryContents xmlns="{WSC}">{children}</PartBinaryContents>', version)


def with_contents(text):
    return retrieval(f"{NAME}<Contents>{text}</Contents>")


def with_options(options):
    return retrieval(f"{NAME}{CONTENTS}<Options>{options}</Options>")


def with_header(message, entry):
    return message.replace("<s:Body>", f"<s:Header>{entry}</s:Header><s:Body>")


def soap_code(reply):
    return reply.content().xpath("string(faultcode | *[1]/*[1])").split(":")[1]


def file_name(part):
    return part.findtext("w:Source/w:FileName", None, NS)


@pytest.mark.parametrize("version, status, code",
                         [(SOAP11, 500, "Client"), (SOAP12, 400, "Sender")])
def test_the_answer_is_in_the_envelopes_version(service, block, version, status, code):
    good = service.post(envelope(retrieve_request(block), version))
    bad = service.post(envelope(retrieve_request(b""), version))
    for reply in good, bad:
        assert reply.headers.get_content_type() == CONTENT_TYPES[version]
        assert etree.fromstring(reply.body).tag == f"{{{version}}}Envelope"
    assert good.result().tag == f"{{{WSC}}}Part"
    assert (bad.status, soap_code(bad)) == (status, code)
    assert Fault(bad.content()).code == "empty_file"


def test_without_an_envelope_the_content_type_tells_the_version(service):
    reply = service.post("junk", "application/soap+xml; charset=utf-8")
    assert (reply.status, soap_code(reply)) == (400, "Sender")


BAD_REQUESTS = {
    "empty": ("", "invalid_xml", "empty"),
    "not XML": ("ISO-10303-21;", "invalid_xml", "not well-formed XML at byte"),
    "cut in markup": (with_contents("QUJD")[:-9], "invalid_xml", "truncated"),
    "cut in Contents": (with_contents("QUJD" * 999)[:3000], "invalid_xml", "after 3000 bytes"),
    "wrong end tag": (retrieval("<FileName>a</Name>"), "invalid_xml", "FileName: mismatched tag"),
    "bare ampersand": (retrieval("<FileName>a & b</FileName>"), "invalid_xml", "FileName"),
    "unknown entity": (retrieval("<FileName>&x;</FileName>"), "invalid_xml", "undefined entity"),
    "after the end": (with_contents("QUJD") + "x", "invalid_xml", "junk"),
    "bad UTF-8": (with_contents("QUJD").encode().replace(b">a<", b">\xe9<"), "invalid_xml",
                  "encoding"),
    "encoding": ('<?xml version="1.0" encoding="x"?><a/>', "invalid_xml", "UTF-8 or UTF-16"),
    "DTD": ('<!DOCTYPE a [<!ENTITY e "e">]>' + with_contents("&e;"), "invalid_xml", "DTD"),
    "no envelope": (retrieve_request(b"a"), "invalid_request", "root element"),
    "no body": (f'<Envelope xmlns="{SOAP11}"/>', "invalid_request", "no Body"),
    "empty body": (envelope(""), "invalid_request", "no Body.*PartBinaryContents"),
    "foreign body": (envelope("").replace("s:Body", "Body"), "invalid_request", "own namespace"),
    "operation": (envelope(f'<Fold xmlns="{WSC}"/>'), "invalid_request", "Unknown operation.*Fold"),
    "two operations": (envelope(retrieve_request(b"a") * 2), "invalid_request", "one request"),
    "namespace": (with_contents("").replace(WSC, "urn:x"), "invalid_request", f"urn:x.*{WSC}"),
    "unqualified": (retrieval('<FileName xmlns=""/>'), "invalid_request", f"FileName.*{WSC}"),
    "no name": (retrieval(CONTENTS), "invalid_request", "lacks .* FileName"),
    "no contents": (retrieval(NAME), "invalid_request", "lacks .* Contents"),
    "no part": (envelope(f'<BuildPartRequest xmlns="{WSC}"/>'), "invalid_request", "lacks .* Part"),
    "two contents": (retrieval(NAME + CONTENTS * 2), "invalid_request", "Contents .* too often"),
    "element in name": (retrieval(f"<FileName><b/></FileName>{CONTENTS}"), "invalid_request",
                        "element b"),
    "unknown option": (with_options("<Speed>1</Speed>"), "invalid_request", "Speed is unknown"),
    "text for options": (with_options("Properties"), "invalid_request", "Options.*text"),
    "reader": (with_options("<Reader>1</Reader>"), "invalid_request", "auto, direct, kernel"),
    "include": (with_options("<Include>shape</Include>"), "invalid_request", '"shape".*Shape'),
    "empty include": (with_options("<Include/>"), "invalid_request", 'Include cannot be ""'),
    "endless name": (retrieval(f"<FileName>{'a' * 300000}</FileName>"), "limit_exceeded", "bytes"),
    "character": (with_contents("QUJD\n" * 999 + "QU*D"), "invalid_base64", r"offset 3998 .*'\*'"),
    "not ASCII": (with_contents("QUJD" * 999 + "é"), "invalid_base64", "offset 3996 .*'é'"),
    "no padding": (with_contents("QUJDQQ"), "invalid_base64", "offset 6 .*ends"),
    "after padding": (with_contents("QQ==QQ=="), "invalid_base64", "offset 4 .*padding"),
    "element in contents": (with_contents("QUJD<a/>"), "invalid_base64", "offset 4"),
    "reference in CDATA": (with_contents(f"<![CDATA[{'QUJD' * 999}&#13;]]>"), "invalid_base64",
                           "'&'"),
    "empty contents": (retrieval(NAME + "<Contents/>"), "empty_file", ""),
}


@pytest.mark.parametrize("case", BAD_REQUESTS)
def test_a_bad_request_gets_a_typed_fault(service, case):
    message, code, words = BAD_REQUESTS[case]
    reply = service.post(message)
    fault = Fault(reply.content())
    assert (reply.status, soap_code(reply), fault.code) == (500, "Client", code)
    assert re.search(words, fault.message)


def test_an_unknown_envelope_version(service):
    assert soap_code(service.post(envelope("", "urn:x"))) == "VersionMismatch"


@pytest.mark.parametrize("version", [SOAP11, SOAP12])
def test_headers_are_ignored_unless_they_must_be_understood(service, block, version):
    message = envelope(retrieve_request(block), version)
    entry = '<h:Trace xmlns:h="urn:h" s:mustUnderstand="{}"><h:Id>a/></h:Id><h:End/></h:Trace>'
    assert service.post(with_header(message, entry.format(0))).status == 200
    refused = service.post(with_header(message, entry.format(1)))
    assert (refused.status, soap_code(refused)) == (500, "MustUnderstand")


@pytest.mark.parametrize("dress", [
    lambda lines: "\r\n".join(lines),
    lambda lines: "\n\t  ".join(["", *lines, ""]),
    lambda lines: "&#13;\n".join(lines),
    lambda lines: "&#xD;&#xA;".join(lines),
    lambda lines: "<!-- QUJD -->".join(lines),
    lambda lines: "<![CDATA[" + "\n".join(lines) + "]]>",
    lambda lines: "".join(f"&#{ord(line[0])};<![CDATA[{line[1:]}]]><?pi?>" for line in lines),
])
def test_base64_in_any_xml_form(service, block, dress):
    text = dress(base64.encodebytes(block).decode().split())
    expected = service.retrieve(block, "a")
    assert etree.tostring(service.post(with_contents(text)).result()) == etree.tostring(expected)


@pytest.mark.parametrize("codec, declared, charset", [
    ("utf-8-sig", None, "utf-8"),
    ("utf-16", "UTF-16", "utf-16"),
    ("utf-16-be", None, None),
    ("utf-16-le", None, None),
    ("latin-1", "ISO-8859-1", None),
    ("latin-1", None, "ISO-8859-1"),
    ("cp1252", "windows-1252", None),
    ("cp850", None, "IBM850"),
])
def test_encodings(service, block, codec, declared, charset):
    name = "Träger <1> & 2.stp"
    declaration = f'<?xml version="1.0" encoding="{declared}"?>' if declared else ""
    message = (declaration + envelope(retrieve_request(block, name))).encode(codec)
    reply = service.post(message, f"text/xml; charset={charset}" if charset else "text/xml")
    assert file_name(reply.result()) == name


def test_concurrent_callers_get_their_own_answers(service, block):
    names = [f"{number}.stp" for number in range(48)]
    with ThreadPoolExecutor(16) as pool:
        answers = pool.map(lambda name: file_name(service.retrieve(block, name)), names)
        assert list(answers) == names


@pytest.mark.parametrize("fmt, start", [(None, b"ISO-10303-21;"), ("BREP", b"CASCADE Topology")])
def test_build_part(service, block, fmt, start):
    assert start in service.build(service.retrieve(block), fmt)[1][:100]


def test_build_part_names_the_line_of_the_part(service):
    for content, code in [("<Name>a</Nom>", "invalid_xml"), ("<Nom/>", "invalid_part")]:
        with pytest.raises(Fault) as caught:
            service.build(f'\n\n\n<Part\n id="p1">\n{content}</Part>')
        assert (caught.value.code, caught.value.line) == (code, 3)
    with pytest.raises(Fault, match="STEP, IGES, BREP"):
        service.build("<Part/>", "STL")
