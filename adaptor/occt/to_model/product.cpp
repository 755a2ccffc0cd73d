#include "adaptor/occt/to_model/product.hpp"

#include <BRep_Tool.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/occt/space.hpp"

namespace wsc {
namespace {

const char *name_after_file(wsc_model *model) {
    const std::string_view file = model->source.file_name ? model->source.file_name : "";
    const std::string_view stem = file.substr(0, file.rfind('.'));
    return stem.empty() ? "Part" : wsc_arena_text(&model->arena, stem.data(), stem.size());
}

int height_of(const wsc_part *part, std::unordered_map<const wsc_part *, int> &known) {
    if (known.count(part) == 0) {
        int below = 0;
        for (size_t i = 0; i < part->occurrence_count; i++) {
            below = std::max(below, height_of(part->occurrences[i].part, known));
        }
        known[part] = below + 1;
    }
    return known[part];
}

} // namespace

// From the mean tolerance, not the worst: a reader drops what is smaller than the uncertainty, and
// widens it by itself where one edge needs that.
double uncertainty_of(const std::vector<Body> &bodies) {
    double sum = 0;
    double count = 0;
    for (const Body &body : bodies) {
        for (const TopoDS_Shape &vertex : all_of(body.shape, TopAbs_VERTEX)) {
            sum += BRep_Tool::Tolerance(TopoDS::Vertex(vertex));
            count++;
        }
    }
    const double rounded = std::pow(10, std::ceil(std::log10(sum / count) - 0.01));
    return std::isfinite(rounded) ? rounded : 0;
}

bool fail_too_deep(const wsc_model &model, wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The file's structure is more than %d levels deep. Export it flattened.",
                    wsc_max_assembly_depth(&model));
}

ProductBuilder::ProductBuilder(wsc_kernel &kernel, wsc_format format, const char *name,
                               ItemStyle style)
    : kernel_(kernel), converter_(kernel, false), style_(style) {
    Label label;
    label.name = name ? name : name_after_file(kernel.model);
    kernel.model->root = new_part(label);
    kernel.model->source.format = format;
    kernel.model->source.reader = WSC_READER_KERNEL;
}

wsc_part *ProductBuilder::new_part(const Label &label) {
    wsc_part *part = WSC_NEW_ENTITY(kernel_.model, wsc_part);
    kernel_.ids.name(part->entity, WSC_ID_PART, label);
    part->entity.name = label.name ? label.name : part->entity.id;
    parts_.push_back(part);
    return part;
}

void ProductBuilder::add_body(wsc_part *part, const Body &body) {
    const size_t before = part->item_count;
    converter_.add(part, body, style_);
    if (part->item_count > before) {
        kernel_.bodies[part].push_back(body);
    }
}

void ProductBuilder::add_occurrence(wsc_part *assembly, wsc_part *part, const gp_Trsf &placement,
                                    const Label &label) {
    wsc_occurrence *use =
        wsc_part_add_occurrence(kernel_.model, assembly, part, to_model(placement));
    kernel_.ids.name(use->entity, WSC_ID_OCCURRENCE, label);
    use->entity.name = label.name ? label.name : part->entity.name;
}

bool ProductBuilder::finish(wsc_fault *fault) {
    const wsc_model &model = *kernel_.model;
    std::unordered_map<const wsc_part *, int> heights;
    if (height_of(model.root, heights) > wsc_max_assembly_depth(&model)) {
        return fail_too_deep(model, fault);
    }
    if (kernel_.bodies.empty()) {
        return wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE,
                        "The file has no exact solid, surface, curve or point that can be read. "
                        "%s%sExport the model with its exact geometry.",
                        model.warning_count > 0 ? model.warnings[model.warning_count - 1].message
                                                : "",
                        model.warning_count > 0 ? " " : "");
    }
    for (wsc_part *part : parts_) {
        part->uncertainty = uncertainty_of(kernel_.bodies[part]);
    }
    return true;
}

} // namespace wsc
