"""tests/layout, on small trees that each break one of its rules."""

import subprocess

import pytest

from service import ROOT


def check(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return subprocess.run([ROOT / "tests" / "layout", root], capture_output=True, text=True)


def include(header):
    return f'#include "{header}"\n'


def test_a_sound_tree_passes(tmp_path):
    done = check(tmp_path, {
        "base/a.c": include("base/a.h") + '/* 1e-6 */ const char *name = "1e-6";',
        "adaptor/geometry/tolerance.h": "#define WSC_GAP 1e-7",
        "adaptor/model/a.c": include("base/a.h") + include("adaptor/geometry/tolerance.h"),
        "adaptor/occt/a.cpp": include("adaptor/occt/b.hpp") + "#include <gp_Pnt.hxx>",
        "service/a.c": include("adaptor/adaptor.h") + include("service/http/a.h"),
        "client/command/a.c": include("adaptor/formats/intake/a.h")})
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("name, text, reason", [
    ("base/a.c", include("adaptor/model/a.h"), "comes later"),
    ("adaptor/operations/a.c", include("service/http/a.h"), "comes later"),
    ("service/a.c", include("adaptor/model/a.h"), "the service sees only"),
    ("client/command/a.c", include("adaptor/occt/kernel.h"), "the client may not"),
    ("client/command/a.c", include("service/http/a.h"), "the client may not"),
    ("adaptor/operations/a.c", include("adaptor/occt/a.hpp"), "is C++"),
    ("adaptor/model/a.cpp", "", "belong in adaptor/occt"),
    ("adaptor/model/a.h", "#include <gp_Pnt.hxx>", "belong in adaptor/occt"),
    ("adaptor/model/a.c", "double gap = 2.5e-7;", "2.5e-7 needs a name"),
    ("adaptor/utils/a.c", "", "has no place"),
])
def test_a_broken_rule_is_named_with_its_file(tmp_path, name, text, reason):
    done = check(tmp_path, {name: text})
    (problem,) = done.stderr.splitlines()
    assert done.returncode == 1 and problem.startswith(name) and reason in problem


def test_a_cycle_within_a_folder_is_refused(tmp_path):
    done = check(tmp_path, {"base/a.c": include("base/b.h"), "base/b.c": include("base/a.h")})
    assert done.returncode == 1 and "include each other" in done.stderr
    assert "base/a" in done.stderr and "base/b" in done.stderr
