#include "adaptor/formats/xml/read/checks.h"

typedef struct {
    size_t line;
    unsigned height; /* 1 for a part with no occurrence; 0 until it is known */
    bool is_open;
} part_state;

static bool check_nesting(wsc_xml_document *document, part_state *states, const wsc_part *part,
                          unsigned levels_above) {
    part_state *state = &states[part->entity.index];
    const wsc_place place = {part->entity.id, state->line};
    if (state->is_open) {
        return wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, place,
                               "this Part contains itself. Remove the PartRef that leads back.");
    }
    if (levels_above + (state->height > 0 ? state->height : 1) >
        (unsigned)wsc_max_assembly_depth(document->model)) {
        return wsc_xml_fail_at(document, WSC_FAULT_LIMIT_EXCEEDED, place,
                               "parts are nested more than %d deep. Flatten the assembly.",
                               wsc_max_assembly_depth(document->model));
    }
    if (state->height > 0) {
        return true;
    }
    state->is_open = true;
    state->height = 1;
    for (size_t i = 0; i < part->occurrence_count; i++) {
        const wsc_part *component = part->occurrences[i].part;
        if (!check_nesting(document, states, component, levels_above + 1)) {
            return false;
        }
        const unsigned height = states[component->entity.index].height + 1;
        state->height = height > state->height ? height : state->height;
    }
    state->is_open = false;
    return true;
}

static bool has_surface(const wsc_face *face) {
    size_t polygons = 0;
    for (size_t i = 0; i < face->bound_count; i++) {
        polygons += face->bounds[i].loop->kind == WSC_LOOP_POLYGON;
    }
    return face->surface || (polygons > 0 && polygons == face->bound_count);
}

bool wsc_xml_check_structure(wsc_xml_document *document) {
    part_state *states =
        WSC_NEW_ARRAY(&document->scratch, part_state, document->model->entity_count);
    size_t item_count = 0;
    for (size_t i = 0; i < document->definition_count; i++) {
        const wsc_xml_definition *found = &document->definitions[i];
        if (found->kind == WSC_XML_PART) {
            states[found->entity->index].line = found->line;
            const wsc_part *part = (const wsc_part *)found->entity;
            item_count += part->procedure != NULL;
            for (size_t k = 0; k < part->item_count; k++) {
                item_count += part->items[k].kind != WSC_ITEM_AXIS2;
            }
        } else if (found->kind == WSC_XML_FACE && !has_surface((const wsc_face *)found->entity)) {
            return wsc_xml_fail_at(
                document, WSC_FAULT_INVALID_PART, (wsc_place){found->entity->id, found->line},
                "Face has no FaceGeometry, which only a face of polygons may "
                "lack. Give it a surface, or retrieve the Part with its geometry.");
        }
    }
    if (!check_nesting(document, states, document->model->root, 0)) {
        return false;
    }
    return item_count > 0 ||
           wsc_fail(document->fault, WSC_FAULT_NO_EXACT_SHAPE,
                    "The Part has no shape to build: no procedural model, and no "
                    "ExplicitShapeRepresentation that holds "
                    "more than coordinate systems. Retrieve it with Include Shape; a mesh is not "
                    "enough.");
}
