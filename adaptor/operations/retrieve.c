#include "adaptor/adaptor.h"

#include "adaptor/features/recognition/recognition.h"
#include "adaptor/formats/meshing.h"
#include "adaptor/formats/writing.h"
#include "adaptor/formats/xml/write/part_writer.h"
#include "adaptor/measure/properties.h"
#include "adaptor/mesh/tessellation.h"
#include "adaptor/model/counts.h"
#include "adaptor/replay/replay.h"

static const wsc_part *repair(void *reading, const wsc_item *item, double uncertainty) {
    return wsc_kernel_repair_item(wsc_reading_kernel(reading), item, uncertainty);
}

static bool measure(wsc_reading *reading, wsc_fault *fault) {
    wsc_model *model = &reading->model;
    const wsc_counts counts = wsc_count_model(model);
    /* Zeros would be wrong for a shape that is only meshes; the reader has warned of that. */
    if (counts.exact_items == 0) {
        return true;
    }
    if (!wsc_measure_model(model, &(wsc_repairer){repair, reading}, fault)) {
        return false;
    }
    /* The document has an endless surface as a face too. */
    if (model->source.reader == WSC_READER_DIRECT) {
        model->properties->face_count = counts.faces;
    }
    return true;
}

static bool selects(const wsc_retrieve_request *request) {
    return request->entity_ids.count > 0 || request->surface_kinds != 0;
}

static bool read_and_narrow(wsc_reading *reading, const wsc_retrieve_request *request, bool shape,
                            wsc_fault *fault) {
    wsc_model *model = &reading->model;
    const bool properties = (request->includes & WSC_INCLUDE_PROPERTIES) != 0;
    const bool tolerances = (request->includes & WSC_INCLUDE_TOLERANCES) != 0;
    const bool solids = (request->includes & WSC_INCLUDE_FEATURE_SOLIDS) != 0;
    const bool recognizes = (request->includes & WSC_INCLUDE_RECOGNIZED_FEATURES) != 0;
    const bool features =
        (request->includes & WSC_INCLUDE_FEATURES) != 0 || (solids && !recognizes);
    const bool mesh = (request->includes & WSC_INCLUDE_MESH) != 0;
    const wsc_reading_request to_read = {.upload = request->upload,
                                         .reader = request->reader,
                                         .needs_shape = shape || properties || tolerances ||
                                                        features || recognizes || mesh,
                                         .needs_tolerances = tolerances,
                                         .needs_features = features};
    const bool read = wsc_read(reading, &to_read, fault) &&
                      (request->occurrences.count == 0 ||
                       wsc_keep_occurrences(model, request->occurrences, fault));
    wsc_report_progress(50);
    if (read && recognizes) {
        wsc_recognize_features(model, WSC_RECOGNIZE_WITH_WARNINGS);
    }
    if (!read || (properties && !measure(reading, fault)) ||
        (solids && !(wsc_kernel_build(wsc_reading_kernel(reading), fault) &&
                     wsc_restore_features(reading, fault)))) {
        return false;
    }
    /* A face's neighbours decide its side and its boundary's points, so selection comes after. */
    if (mesh) {
        wsc_mesh_reading(reading, request->mesh_plan);
    }
    if (selects(request) &&
        !wsc_select_entities(model, request->entity_ids, request->surface_kinds, fault)) {
        return false;
    }
    if (mesh) {
        wsc_keep_listed_meshes(model);
    }
    return true;
}

bool wsc_retrieve(const wsc_retrieve_request *request, wsc_answer response, wsc_fault *fault) {
    const wsc_xml_sections sections = {
        .shape = (request->includes & (WSC_INCLUDE_SHAPE | WSC_INCLUDE_TOPOLOGY)) != 0,
        .topology_only = (request->includes & WSC_INCLUDE_SHAPE) == 0,
        .meshes = (request->includes & WSC_INCLUDE_MESH) != 0};
    if (selects(request) && !sections.shape && !sections.meshes) {
        return wsc_fail(
            fault, WSC_FAULT_INVALID_REQUEST,
            "EntityId and SurfaceType select from the shape, which the request does not "
            "include. Add Include Shape, Topology or Mesh.");
    }
    wsc_reading reading = {0};
    const bool done = read_and_narrow(&reading, request, sections.shape, fault) &&
                      (wsc_xml_write_part(&reading.model, sections, response.text) ||
                       wsc_fail_undelivered(fault));
    wsc_reading_close(&reading);
    return done;
}
