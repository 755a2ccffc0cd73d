#include "adaptor/occt/iges/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

namespace wsc {
namespace {

using Text = std::string_view;

constexpr size_t data_columns = 64;
constexpr size_t section_column = 72;

// Takes the integer that starts the text, or -1, and the delimiter after it.
long take_integer(Text &text, char &delimiter) {
    text.remove_prefix(std::min(text.find_first_not_of(" +"), text.size()));
    long value = -1;
    text.remove_prefix(
        static_cast<size_t>(std::from_chars(text.begin(), text.end(), value).ptr - text.begin()));
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    delimiter = text.empty() ? '\0' : text.front();
    text.remove_prefix(text.empty() ? 0 : 1);
    return value;
}

// Whether a B-spline has the knots, weights and points that it announces.
bool is_sound(Text parameters) {
    char delimiter = ',';
    const long type = take_integer(parameters, delimiter);
    if (type != 126 && type != 128) {
        return true;
    }
    const auto given =
        static_cast<double>(std::count(parameters.begin(), parameters.end(), delimiter) + 1);
    const size_t directions = type == 126 ? 1 : 2;
    std::array<double, 4> sizes{}; // the last index in each direction, then the degrees
    for (size_t i = 0; i < 2 * directions; i++) {
        sizes.at(i) = static_cast<double>(take_integer(parameters, delimiter));
        if (sizes.at(i) < 0) {
            return false;
        }
    }
    double points = 1;
    double knots = 0;
    for (size_t i = 0; i < directions; i++) {
        points *= sizes.at(i) + 1;
        knots += sizes.at(i) + sizes.at(directions + i) + 2;
    }
    const double leading = type == 126 ? 6 : 9;
    return given >= leading + knots + 4 * points;
}

} // namespace

bool check_iges_text(Text text, wsc_fault *fault) {
    std::string parameters;
    Text entry;
    size_t line_number = 0;
    size_t first_line = 0;
    for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
        end = std::min(text.find('\n', at), text.size());
        const Text line = text.substr(at, end - at);
        const char section = line.size() > section_column ? line[section_column] : ' ';
        line_number++;
        if (section != 'P' && section != 'T') {
            continue;
        }
        const Text owner = line.substr(data_columns, section_column - data_columns);
        if (owner != entry || section == 'T') {
            if (!is_sound(parameters)) {
                char ignored = 0;
                const std::string label = "#" + std::to_string(take_integer(entry, ignored));
                return wsc_fail_at(fault, WSC_FAULT_MALFORMED_FILE, {label.c_str(), first_line},
                                   "A B-spline has fewer numbers than it announces. Export the "
                                   "file again, and transfer it unchanged.");
            }
            parameters.clear();
            entry = owner;
            first_line = line_number;
        }
        if (section == 'T') {
            return true;
        }
        parameters += line.substr(0, data_columns);
    }
    return wsc_fail_at(fault, WSC_FAULT_TRUNCATED_FILE, {nullptr, line_number},
                       "The IGES file ends before its terminate section. Send the whole file.");
}

} // namespace wsc
