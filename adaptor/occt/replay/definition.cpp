#include "adaptor/occt/replay/definition.hpp"

#include <cmath>
#include <cstdarg>
#include <cstdio>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/space.hpp"

namespace wsc::features {
namespace {

// A kilometre; the kernel's tolerances mean nothing far beyond it.
constexpr double largest_value = 1e6;
constexpr int largest_count = 10000;

} // namespace

void refuse(const char *format, ...) { // NOLINT(cert-dcl50-cpp): the compiler checks the format
    char why[WSC_MESSAGE_SIZE / 2];
    va_list values;
    va_start(values, format);
    vsnprintf(why, sizeof why, format, values);
    va_end(values);
    throw Refusal(why);
}

gp_Ax2 to_frame(const wsc_placement &placement) {
    return {to_kernel(placement.location), to_kernel(placement.axis),
            to_kernel(placement.ref_direction)};
}

const wsc_parameter *Arguments::find(const char *name) const {
    const wsc_parameter *parameter = wsc_parameter_of(component_, name);
    used_->insert(parameter);
    return parameter;
}

std::string Arguments::path(const char *name) const {
    return element_ ? std::string(element_) + "." + name : name;
}

double Arguments::number(const char *name, std::optional<double> otherwise) const {
    const wsc_parameter *parameter = find(name);
    if (!parameter && !otherwise) {
        refuse("it has no %s", path(name).c_str());
    }
    if (parameter && std::abs(parameter->value) > largest_value) {
        refuse("its %s is %g, which is beyond the limit of %g", path(name).c_str(),
               parameter->value, largest_value);
    }
    return parameter ? parameter->value : *otherwise;
}

double Arguments::positive(const char *name, std::optional<double> otherwise) const {
    const double value = number(name, otherwise);
    if (has(name) && value < 10 * negligible) {
        refuse("its %s is %g, and must be at least %g", path(name).c_str(), value, 10 * negligible);
    }
    return value;
}

double Arguments::radius(const char *name) const {
    return number(name, 0) == 0 ? 0 : positive(name);
}

double Arguments::angle(const char *name, double most, std::optional<double> otherwise) const {
    const double value = number(name, otherwise);
    // A whole turn is a full circle, whatever the rounding; other limits are not reached.
    const bool is_whole = most == 2 * M_PI && std::abs(value - most) < WSC_ANGLE_NEGLIGIBLE;
    if (!is_whole && !(value > WSC_ANGLE_ROUNDING && value < most - WSC_ANGLE_ROUNDING)) {
        refuse("its %s is %g radians, and must be between 0 and %g (%g degrees)",
               path(name).c_str(), value, most, most * 180 / M_PI);
    }
    return is_whole ? most : value;
}

int Arguments::count(const char *name, int least) const {
    const double value = number(name);
    if (value < least || value > largest_count || value != std::floor(value)) {
        refuse("its %s is %g, and must be a whole number from %d to %d", path(name).c_str(), value,
               least, largest_count);
    }
    return static_cast<int>(value);
}

std::optional<gp_XYZ> Arguments::vector(const char *name) const {
    const wsc_parameter *parameter = find(name);
    return parameter ? std::optional(to_kernel(parameter->vector)) : std::nullopt;
}

gp_Ax2 Arguments::frame(const gp_Ax2 &otherwise) const {
    return component_ && component_->placement ? to_frame(*component_->placement) : otherwise;
}

void Arguments::refuse_kind(const char *known) const {
    if (!component_) {
        refuse("it has no %s", element_);
    }
    refuse("its %s is \"%.60s\", and only these are built here: %s", path("kind").c_str(),
           component_->kind != WSC_KIND_NONE ? wsc_kind_text(component_) : "", known);
}

Arguments Definition::own() const {
    return {&feature.own, nullptr, used_};
}

Arguments Definition::of(wsc_role role) const {
    return {feature.components[role], wsc_role_forms[role].element, used_};
}

std::vector<Arguments> Definition::all(wsc_series series) const {
    std::vector<Arguments> list;
    for (size_t i = 0; i < feature.series[series].count; i++) {
        list.emplace_back(&feature.series[series].items[i], wsc_series_forms[series].item_element,
                          used_);
    }
    return list;
}

gp_Ax2 Definition::frame() const {
    return own().frame(gp::XOY());
}

std::string Definition::unused() const {
    std::vector<Arguments> holders = {own()};
    for (int role = 0; role < WSC_ROLE_COUNT; role++) {
        holders.push_back(of(static_cast<wsc_role>(role)));
    }
    for (int series = 0; series < WSC_SERIES_COUNT; series++) {
        const std::vector<Arguments> list = all(static_cast<wsc_series>(series));
        holders.insert(holders.end(), list.begin(), list.end());
    }
    for (const Arguments &holder : holders) {
        for (size_t i = 0; holder && i < holder->parameter_count; i++) {
            const wsc_parameter &parameter = holder->parameters[i];
            if (parameter.typed && parameter.value != 0 && used_.count(&parameter) == 0) {
                return holder.path(parameter.name);
            }
        }
    }
    return {};
}

} // namespace wsc::features
