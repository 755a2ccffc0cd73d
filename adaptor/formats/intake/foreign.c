#include "adaptor/formats/intake/foreign.h"

#include <endian.h>
#include <fnmatch.h>

#include "adaptor/formats/intake/step_text.h"

typedef enum {
    NATIVE,
    MESH,
    DRAWING,
    OTHER_FORM,
    NOT_CAD,
    ARCHIVE,
    ENCODED_TWICE,
    LINK
} foreign_kind;

enum {
    HEAD_SIZE = 4096,
    STL_HEADER_SIZE = 84,
    STL_TRIANGLE_SIZE = 50
};

/* The file has `magic` at `offset`, and `mark`, if there is one, anywhere in its first bytes. */
typedef struct {
    size_t offset;
    const char *magic;
    size_t magic_size;
    const char *mark;
    foreign_kind kind;
    const char *what;
} signature;

typedef struct {
    const char *pattern;
    foreign_kind kind;
    const char *what;
} name_rule;

#define AT(offset, magic) offset, magic, sizeof(magic) - 1
#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char solidworks[] = "a SolidWorks file";
static const char inventor[] = "an Autodesk Inventor file";
static const char solid_edge[] = "a Solid Edge file";
static const char nx[] = "a Siemens NX file";
static const char revit[] = "a Revit file";
static const char catia_v4[] = "a CATIA V4 file";
static const char catia_xml[] = "a CATIA 3DXML file";
static const char parasolid[] = "a Parasolid file";
static const char acis[] = "an ACIS file";
static const char fusion[] = "an Autodesk Fusion file";
static const char ifc[] = "an IFC building model";
static const char dxf[] = "a DXF file";
static const char dwg[] = "a DWG file";
static const char stl[] = "an STL mesh";
static const char obj[] = "an OBJ mesh";
static const char gltf[] = "a glTF mesh";
static const char step_xml[] = "STEP in its XML form";
static const char office[] = "an office document";
static const char html[] = "an HTML page";
static const char base64_step[] = "a STEP file in base64";

static const signature binary_signatures[] = {
    {AT(4, "\0\0\0\x04"), "\x34\xF6\xE6\x47\x56\xE6\x47\x37", NATIVE, solidworks},
    {AT(0, "V5_CFV"), NULL, NATIVE, "a CATIA V5 file"},
    {AT(80, "CATIA   "), NULL, NATIVE, catia_v4},
    {AT(0, "CATIA   "), NULL, NATIVE, catia_v4},
    {AT(0, "#UGC:"), NULL, NATIVE, "a Creo or Pro/ENGINEER file"},
    {AT(0, "SPLMSSTR"), NULL, NATIVE, nx},
    {AT(0, "**ABCDEFGHIJKLMNOPQRSTUVWXYZ"), NULL, NATIVE, parasolid},
    {AT(0, "PS\0\0"), "TRANSMIT FILE", NATIVE, parasolid},
    {AT(0, "ACIS BinaryFile"), NULL, NATIVE, acis},
    {AT(0, "ASM BinaryFile"), NULL, NATIVE, acis},
    {AT(0, "Version "), " JT", NATIVE, "a JT file"},
    {AT(0, "3D Geometry File Format "), NULL, NATIVE, "a Rhino file"},
    {AT(0, "\xFF\xFE\xFF\x0ES\0k\0e\0t\0c\0h\0U\0p"), NULL, NATIVE, "a SketchUp file"},
    {AT(0, "BLENDER"), NULL, MESH, "a Blender file"},
    {AT(0, "Kaydara FBX"), NULL, MESH, "an FBX mesh"},
    {AT(0, "glTF"), NULL, MESH, gltf},
    {AT(0, "AC10"), NULL, DRAWING, dwg},
    {AT(0, "AC1."), NULL, DRAWING, dwg},
    {AT(0, "AC2."), NULL, DRAWING, dwg},
    {AT(0, "AutoCAD Binary DXF"), NULL, DRAWING, dxf},
    {AT(0, "%PDF-"), NULL, NOT_CAD, "a PDF document"},
    {AT(0, "{\\rtf"), NULL, NOT_CAD, office},
    {AT(0, "\x89PNG"), NULL, NOT_CAD, "a PNG image"},
    {AT(0, "\xFF\xD8\xFF"), NULL, NOT_CAD, "a JPEG image"},
    {AT(0, "GIF8"), NULL, NOT_CAD, "a GIF image"},
    {AT(0, "II*\0"), NULL, NOT_CAD, "a TIFF image"},
    {AT(0, "MM\0*"), NULL, NOT_CAD, "a TIFF image"},
    {AT(8, "WEBP"), NULL, NOT_CAD, "a WebP image"},
    {AT(0, "BM"), "\x01", NOT_CAD, "a BMP image"},
    {AT(0, "\177ELF"), NULL, NOT_CAD, "a program"},
    {AT(0, "MZ"), "This program", NOT_CAD, "a program"},
    {AT(0, "L\0\0\0\x01\x14\x02\0"), NULL, LINK, "a Windows shortcut"},
    {AT(0, "7z\xBC\xAF\x27\x1C"), NULL, ARCHIVE, "a 7z archive"},
    {AT(0, "Rar!\x1A\x07"), NULL, ARCHIVE, "a RAR archive"},
    {AT(0, "\3757zXZ\0"), NULL, ARCHIVE, "an xz archive"},
    {AT(0, "BZh"), "1AY&SY", ARCHIVE, "a bzip2 archive"},
    {AT(0, "\x28\xB5\x2F\xFD"), NULL, ARCHIVE, "a Zstandard archive"},
    {AT(257, "ustar"), NULL, ARCHIVE, "a tar archive"},
};

/* These are matched after any leading blanks. */
static const signature text_signatures[] = {
    {AT(0, "SVNPLTEwMzAzLTIx"), NULL, ENCODED_TWICE, base64_step},
    {AT(0, "77u/SVNPLTEwMzAz"), NULL, ENCODED_TWICE, base64_step},
    {AT(0, "UEsDB"), NULL, ENCODED_TWICE, "a zip file in base64"},
    {AT(0, "H4sI"), NULL, ENCODED_TWICE, "a gzip file in base64"},
    {AT(0, "version https://git-lfs"), NULL, LINK, "a Git LFS pointer"},
    {AT(0, "<"), "<ifcXML", NATIVE, ifc},
    {AT(0, "<"), "iso_10303_28", OTHER_FORM, step_xml},
    {AT(0, "<"), "iso/ts/10303", OTHER_FORM, step_xml},
    {AT(0, "<"), "standard:10303", OTHER_FORM, step_xml},
    {AT(0, "<"), "3DXML", NATIVE, catia_xml},
    {AT(0, "<"), "<COLLADA", MESH, "a COLLADA mesh"},
    {AT(0, "<"), "<X3D", MESH, "an X3D mesh"},
    {AT(0, "<"), "<amf", MESH, "an AMF mesh"},
    {AT(0, "<"), "<html", NOT_CAD, html},
    {AT(0, "<"), "<HTML", NOT_CAD, html},
    {AT(0, "<"), "<svg", NOT_CAD, "an SVG image"},
    {AT(0, "<"), ">", NOT_CAD, "an XML document"},
    {AT(0, "{"), "\"asset\"", MESH, gltf},
    {AT(0, "{"), "\"accessors\"", MESH, gltf},
    {AT(0, "{"), "\":", NOT_CAD, "a JSON document"},
    {AT(0, "solid"), "facet", MESH, stl},
    {AT(0, "SOLID"), "FACET", MESH, stl},
    {AT(0, "ply"), "format ", MESH, "a PLY mesh"},
    {AT(0, "#VRML"), NULL, MESH, "a VRML mesh"},
    {AT(0, "0"), "SECTION", DRAWING, dxf},
    {AT(0, "999"), "SECTION", DRAWING, dxf},
    {AT(0, ""), "CATIA SOLUTIONS V4", NATIVE, catia_v4},
    {AT(0, ""), "\nbody $", NATIVE, acis},
    {AT(0, ""), " body $", NATIVE, acis},
    {AT(0, ""), "asmheader $", NATIVE, acis},
};

/* An OLE container is told by the names of its streams. */
static const name_rule ole_streams[] = {{"swXmlContents", NATIVE, solidworks},
                                        {"ISolidWorksInformation", NATIVE, solidworks},
                                        {"SwDocMgr", NATIVE, solidworks},
                                        {"RSeStorage", NATIVE, inventor},
                                        {"UG_PART", NATIVE, nx},
                                        {"BasicFileInfo", NATIVE, revit},
                                        {"PartsLiteData", NATIVE, solid_edge},
                                        {"JSitesList", NATIVE, solid_edge},
                                        {"WordDocument", NOT_CAD, office},
                                        {"Workbook", NOT_CAD, office},
                                        {"PowerPoint Document", NOT_CAD, office}};

/* For binary data that nothing else explains. */
static const name_rule extensions[] = {{"*.sldprt", NATIVE, solidworks},
                                       {"*.sldasm", NATIVE, solidworks},
                                       {"*.slddrw", NATIVE, solidworks},
                                       {"*.ipt", NATIVE, inventor},
                                       {"*.iam", NATIVE, inventor},
                                       {"*.par", NATIVE, solid_edge},
                                       {"*.psm", NATIVE, solid_edge},
                                       {"*.asm", NATIVE, solid_edge},
                                       {"*.prt", NATIVE, "an NX or Creo file"},
                                       {"*.rvt", NATIVE, revit},
                                       {"*.rfa", NATIVE, revit},
                                       {"*.model", NATIVE, catia_v4},
                                       {"*.x_b", NATIVE, parasolid},
                                       {"*.stl", MESH, stl}};

static const name_rule zip_entries[] = {
    {"Document.xml", NATIVE, "a FreeCAD file"}, {"FusionAssetName*", NATIVE, fusion},
    {"Manifest.dat", NATIVE, fusion},           {"*.3DRep", NATIVE, catia_xml},
    {"3D/*.model", MESH, "a 3MF mesh"},         {"word/document.xml", NOT_CAD, office},
    {"xl/workbook.*", NOT_CAD, office},         {"ppt/presentation.xml", NOT_CAD, office},
    {"META-INF/manifest.xml", NOT_CAD, office}};

static wsc_foreign describe(foreign_kind kind, const char *what) {
    static const char *const advice[] = {
        [NATIVE] = "Export the model as STEP (AP242, AP214 or AP203) and send that.",
        [MESH] = "It has no exact shape: export STEP from the CAD model that it was made from.",
        [DRAWING] = "Export the 3D model as STEP (AP242, AP214 or AP203) and send that.",
        [OTHER_FORM] = "Export the model as a plain STEP file (.stp, ISO 10303-21) and send that.",
        [NOT_CAD] = "Send a STEP, IGES or BREP file.",
        [ARCHIVE] = "Unpack it and send the CAD file, or pack it with zip or gzip.",
        [ENCODED_TWICE] = "It was encoded twice: encode the file's own bytes once.",
        [LINK] = "Send the file that it points to."};
    return (wsc_foreign){what, advice[kind],
                         kind < NOT_CAD ? WSC_FAULT_UNSUPPORTED_FORMAT : WSC_FAULT_UNKNOWN_FORMAT};
}

static bool match_signature(wsc_bytes bytes, const signature *list, size_t count,
                            wsc_foreign *foreign) {
    bytes = wsc_bytes_first(bytes, HEAD_SIZE);
    for (const signature *s = list; s < list + count; s++) {
        if (wsc_bytes_start_with(wsc_bytes_after(bytes, s->offset),
                                 (wsc_bytes){s->magic, s->magic_size}) &&
            (!s->mark || wsc_bytes_find(bytes, (wsc_bytes){s->mark, strlen(s->mark)}))) {
            *foreign = describe(s->kind, s->what);
            return true;
        }
    }
    return false;
}

static bool match_name(const char *name, const name_rule *list, size_t count, int flags,
                       wsc_foreign *foreign) {
    for (const name_rule *rule = list; rule < list + count; rule++) {
        if (fnmatch(rule->pattern, name, flags) == 0) {
            *foreign = describe(rule->kind, rule->what);
            return true;
        }
    }
    return false;
}

static wsc_foreign describe_ole(wsc_bytes bytes, const char *name) {
    wsc_foreign foreign = describe(
        NATIVE, "an OLE document, such as SolidWorks, Inventor, Solid Edge and Revit write");
    for (const name_rule *rule = ole_streams; rule < ole_streams + COUNT(ole_streams); rule++) {
        char utf16[64] = {0};
        const size_t length = strlen(rule->pattern);
        for (size_t i = 0; i < length; i++) {
            utf16[2 * i] = rule->pattern[i];
        }
        if (wsc_bytes_find(bytes, (wsc_bytes){utf16, 2 * length})) {
            foreign = describe(rule->kind, rule->what);
            if (rule->kind == NATIVE) {
                return foreign;
            }
        }
    }
    /* A CAD file may embed a workbook, so the file's extension overrides an office stream. */
    match_name(name, extensions, COUNT(extensions), FNM_CASEFOLD, &foreign);
    return foreign;
}

static bool is_binary_stl(wsc_bytes bytes) {
    uint32_t triangles = 0;
    if (bytes.size > STL_HEADER_SIZE) {
        memcpy(&triangles, bytes.at + STL_HEADER_SIZE - sizeof triangles, sizeof triangles);
    }
    return triangles > 0 &&
           bytes.size == STL_HEADER_SIZE + (size_t)le32toh(triangles) * STL_TRIANGLE_SIZE;
}

static bool is_text(wsc_bytes head) {
    size_t controls = 0;
    for (size_t i = 0; i < head.size; i++) {
        controls +=
            head.at[i] == '\0' || ((unsigned char)head.at[i] < ' ' && !wsc_is_blank(head.at[i]));
    }
    return controls * 100 <= head.size;
}

static bool is_base64(wsc_bytes head) {
    size_t length = 0;
    for (size_t i = 0; i < head.size; i++) {
        const char c = head.at[i];
        const bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
        if (!is_letter && !wsc_is_digit(c) && !wsc_is_line_end(c) && !strchr("+/=", c)) {
            return false;
        }
        length += !wsc_is_line_end(c);
    }
    return length >= 200 && length * 100 >= head.size * 95;
}

static wsc_foreign describe_text(wsc_bytes text) {
    const wsc_bytes head = wsc_bytes_first(text, HEAD_SIZE);
    if (wsc_bytes_start_with(WSC_LITERAL("ISO-10303-21"), wsc_bytes_trim_end(text))) {
        return (wsc_foreign){"only the first bytes of a STEP file", "Copy or export it again.",
                             WSC_FAULT_TRUNCATED_FILE};
    }
    if (wsc_bytes_find(head, WSC_LITERAL("FILE_SCHEMA")) &&
        wsc_bytes_find(head, WSC_LITERAL("DATA;"))) {
        return (wsc_foreign){"a STEP file that does not start with ISO-10303-21;",
                             "Copy or export it again.", WSC_FAULT_MALFORMED_FILE};
    }
    if (wsc_bytes_find(head, WSC_LITERAL("\nv ")) || wsc_bytes_find(head, WSC_LITERAL("mtllib "))) {
        return describe(MESH, obj);
    }
    return is_base64(head) ? describe(ENCODED_TWICE, "base64 text")
                           : describe(NOT_CAD, "plain text");
}

wsc_foreign wsc_describe_foreign(wsc_bytes bytes, wsc_bytes text, const char *name) {
    wsc_foreign foreign = describe(NOT_CAD, "binary data of an unknown kind");
    text = wsc_bytes_trim_start(text);
    if (text.size == 0) {
        return (wsc_foreign){bytes.size > 0 ? "blank" : "empty",
                             "Check that it was saved and sent in full.", WSC_FAULT_EMPTY_FILE};
    }
    if (wsc_is_step(text) && wsc_is_ifc(text)) {
        return describe(NATIVE, ifc);
    }
    if (wsc_bytes_start_with(bytes, WSC_LITERAL("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"))) {
        return describe_ole(bytes, name);
    }
    if (is_binary_stl(bytes)) {
        return describe(MESH, stl);
    }
    if (match_signature(bytes, binary_signatures, COUNT(binary_signatures), &foreign) ||
        match_signature(text, text_signatures, COUNT(text_signatures), &foreign)) {
        return foreign;
    }
    if (is_text(wsc_bytes_first(text, HEAD_SIZE))) {
        return describe_text(text);
    }
    match_name(name, extensions, COUNT(extensions), FNM_CASEFOLD, &foreign);
    return foreign;
}

bool wsc_describe_zip_by_entry(const char *entry_name, wsc_foreign *foreign) {
    return match_name(entry_name, zip_entries, COUNT(zip_entries), 0, foreign);
}

bool wsc_refuse_foreign(wsc_foreign foreign, const char *name, wsc_fault *fault) {
    const char *verdict = foreign.code == WSC_FAULT_UNSUPPORTED_FORMAT
                              ? ", which this service cannot read"
                          : foreign.code == WSC_FAULT_UNKNOWN_FORMAT ? ", not a CAD file"
                                                                     : "";
    return wsc_fail(fault, foreign.code, "The file '%.300s' is %s%s. %s", name, foreign.what,
                    verdict, foreign.advice);
}
