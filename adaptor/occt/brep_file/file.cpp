#include "adaptor/occt/brep_file/file.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>

#include <algorithm>
#include <istream>

#include "adaptor/occt/state.hpp"
#include "adaptor/occt/streams.hpp"

namespace wsc {
namespace {

using Text = std::string_view;

size_t line_at(Text text, size_t offset) {
    return 1 + static_cast<size_t>(std::count(text.begin(), text.begin() + offset, '\n'));
}

bool is_number(Text word) {
    size_t at = 0;
    const auto skip = [&](char one, char other) {
        const bool found = at < word.size() && (word[at] == one || word[at] == other);
        at += found ? 1 : 0;
        return found;
    };
    const auto skip_digits = [&] {
        const size_t start = at;
        while (at < word.size() && word[at] >= '0' && word[at] <= '9') {
            at++;
        }
        return at - start;
    };
    skip('+', '-');
    size_t digits = skip_digits();
    digits += skip('.', '.') ? skip_digits() : 0;
    if (digits > 0 && skip('e', 'E')) {
        skip('+', '-');
        digits = skip_digits();
    }
    return digits > 0 && at == word.size();
}

bool is_word_of_format(Text word) {
    static constexpr Text continuities[] = {"C0", "G1", "C1", "G2", "C2", "C3", "CN"};
    static constexpr Text keywords[] = {"Locations",
                                        "Curve2ds",
                                        "Curves",
                                        "Polygon3D",
                                        "PolygonOnTriangulations",
                                        "Surfaces",
                                        "Triangulations",
                                        "TShapes",
                                        "Ve",
                                        "Ed",
                                        "Wi",
                                        "Fa",
                                        "Sh",
                                        "So",
                                        "CS",
                                        "Co",
                                        "*",
                                        "p"};
    constexpr size_t longest = 100; // the kernel reads words into arrays, unchecked
    if (word.size() > longest) {
        return false;
    }
    if (is_number(word) || ((word[0] == 'i' || word[0] == 'e') && is_number(word.substr(1)))) {
        return true;
    }
    // A continuity may follow a number without a space.
    const size_t split = word.size() - std::min<size_t>(word.size(), 2);
    const auto is_among = [](const auto &words, Text one) {
        return std::find(std::begin(words), std::end(words), one) != std::end(words);
    };
    return is_among(keywords, word) || (is_among(continuities, word.substr(split)) &&
                                        (split == 0 || is_number(word.substr(0, split))));
}

// The kernel takes a garbled number for 0. Returns the offset of the first, or npos.
size_t find_garbled_word(Text text, size_t start) {
    const auto is_space = [](char letter) {
        return letter == ' ' || (letter >= '\t' && letter <= '\r');
    };
    for (size_t at = start; at < text.size(); at++) {
        const size_t first = at;
        while (at < text.size() && !is_space(text[at])) {
            at++;
        }
        if (at > first && !is_word_of_format(text.substr(first, at - first))) {
            return first;
        }
    }
    return Text::npos;
}

bool fail_garbled(wsc_fault *fault, size_t line) {
    return wsc_fail_at(fault, WSC_FAULT_MALFORMED_FILE, {nullptr, line},
                       "The BREP file is garbled: it has something other than the format calls "
                       "for. Export it again, and transfer it unchanged.");
}

bool fail_truncated(wsc_fault *fault, size_t line) {
    return wsc_fail_at(fault, WSC_FAULT_TRUNCATED_FILE, {nullptr, line},
                       "The BREP file ends before its shape does. Send the whole file.");
}

} // namespace

bool parse_brep(Text text, wsc_model *model, TopoDS_Shape &shape, wsc_fault *fault) {
    constexpr size_t header_room = 256;
    const Text mark = "CASCADE Topology V";
    const size_t header = text.substr(0, header_room).find(mark);
    if (header == Text::npos || text.find('\n', header) == Text::npos) {
        return header == Text::npos ? fail_garbled(fault, 1) : fail_truncated(fault, 1);
    }
    const char version = text[header + mark.size()];
    const bool binary = text.substr(0, header).rfind("Open ") != Text::npos;
    if (version < '1' || version > (binary ? '4' : '3')) {
        return wsc_fail(fault, WSC_FAULT_UNSUPPORTED_FORMAT,
                        "Only BREP text up to version 3 and binary up to 4 can be read. Save the "
                        "file in one of those, "
                        "or export STEP.");
    }
    model->source.schema =
        wsc_arena_format(&model->arena, "%c%s", version, binary ? ", binary" : "");
    const auto line = [&](size_t offset) { return binary ? 0 : line_at(text, offset); };
    if (const size_t bad = binary ? Text::npos : find_garbled_word(text, text.find('\n', header));
        bad != Text::npos) {
        const bool is_last = text.find_first_of(" \n", bad) == Text::npos;
        return is_last ? fail_truncated(fault, line(bad)) : fail_garbled(fault, line(bad));
    }
    MemoryInput input(text.data(), text.size());
    std::istream stream(&input);
    stream.exceptions(std::ios::failbit); // the kernel would read on, and loop or crash
    const bool parsed = attempt([&] {
        if (binary) {
            BinTools::Read(shape, stream);
        } else {
            BRepTools::Read(shape, stream, BRep_Builder());
        }
    });
    if (input.offset() == text.size() && (!parsed || stream.fail())) {
        return fail_truncated(fault, line(text.size()));
    }
    const bool has_all_tables = text.substr(0, input.offset()).rfind("TShapes") != Text::npos;
    return (parsed && has_all_tables) || fail_garbled(fault, line(input.offset()));
}

} // namespace wsc
