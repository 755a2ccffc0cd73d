#include "adaptor/formats/xml/read/symbols.h"

#include <search.h>
#include <string.h>

static const struct {
    const char *noun;
    const char *id_code;
    size_t size;
} kinds[WSC_XML_KIND_COUNT] = {
    [WSC_XML_OTHER] = {"an element that cannot be referred to", NULL, 0},
    [WSC_XML_PART] = {"a Part", WSC_ID_PART, sizeof(wsc_part)},
    [WSC_XML_SOLID] = {"a SolidModel", WSC_ID_SOLID, sizeof(wsc_solid)},
    [WSC_XML_SHELL] = {"a Shell", WSC_ID_SHELL, sizeof(wsc_shell)},
    [WSC_XML_FACE] = {"a Face", WSC_ID_FACE, sizeof(wsc_face)},
    [WSC_XML_LOOP] = {"a Loop", WSC_ID_LOOP, sizeof(wsc_loop)},
    [WSC_XML_EDGE] = {"an Edge", WSC_ID_EDGE, sizeof(wsc_edge)},
    [WSC_XML_VERTEX] = {"a Vertex", WSC_ID_VERTEX, sizeof(wsc_vertex)},
    [WSC_XML_SPLINE_CURVE] = {"a BSplineCurve", WSC_ID_CURVE, sizeof(wsc_curve)},
    [WSC_XML_SPLINE_SURFACE] = {"a BSplineSurface", WSC_ID_SURFACE, sizeof(wsc_surface)},
    [WSC_XML_FEATURE] = {"a Feature", WSC_ID_FEATURE, sizeof(wsc_feature)},
    [WSC_XML_BASE_SHAPE] = {"a BaseShape", WSC_ID_BASE_SHAPE, sizeof(wsc_feature)}};

static int compare_ids(const void *a, const void *b) {
    return strcmp(((const wsc_xml_symbol *)a)->id, ((const wsc_xml_symbol *)b)->id);
}

static wsc_xml_symbol *find(const wsc_xml_document *document, const char *id) {
    wsc_xml_symbol **found = tfind(&(wsc_xml_symbol){.id = id}, &document->symbols, compare_ids);
    return found ? *found : NULL;
}

static void *new_object(wsc_xml_document *document, wsc_xml_kind kind) {
    return kind == WSC_XML_OTHER ? NULL : wsc_model_new_entity(document->model, kinds[kind].size);
}

static wsc_xml_symbol *add(wsc_xml_document *document, const char *id, wsc_xml_kind kind,
                           size_t line) {
    wsc_xml_symbol *symbol = WSC_NEW(&document->scratch, wsc_xml_symbol);
    *symbol = (wsc_xml_symbol){
        .id = id, .kind = kind, .object = new_object(document, kind), .line = line};
    if (!tsearch(symbol, &document->symbols, compare_ids)) {
        wsc_fail(document->fault, WSC_FAULT_MEMORY_LIMIT, "The Part has more ids than fit.");
    }
    return symbol;
}

static void fail_for_kind(wsc_xml_document *document, wsc_place reference, const char *id,
                          wsc_xml_kind wanted, wsc_xml_kind found) {
    wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, reference,
                    "ref=\"%.64s\" must name %s, but that id stands for %s.", id,
                    kinds[wanted].noun, kinds[found].noun);
}

static void add_definition(wsc_xml_document *document, wsc_xml_definition definition) {
    *WSC_APPEND(&document->scratch, document->definitions, document->definition_count) = definition;
}

void wsc_xml_add_definition(wsc_xml_document *document, const wsc_xml_element *element,
                            wsc_entity *entity, const char *id_code) {
    entity->id = element->id;
    add_definition(document, (wsc_xml_definition){entity, WSC_XML_OTHER, id_code, element->line});
}

void wsc_xml_define(wsc_xml_document *document, wsc_xml_element *element, wsc_xml_kind kind) {
    if (element->id) {
        wsc_xml_symbol *symbol = find(document, element->id);
        if (!symbol) {
            symbol = add(document, element->id, kind, element->line);
        } else if (symbol->is_defined) {
            wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, wsc_xml_place(element),
                            "this id is defined twice, first on line %zu. Rename one, or make it a "
                            "reference.",
                            symbol->line);
            return;
        } else if (symbol->kind != kind) {
            fail_for_kind(document, (wsc_place){NULL, symbol->line}, symbol->id, symbol->kind,
                          kind);
            return;
        }
        symbol->is_defined = true;
        symbol->line = element->line;
        symbol->supplemental = element->supplemental;
        element->symbol = symbol;
    }
    element->object = element->symbol ? element->symbol->object : new_object(document, kind);
    if (element->object) {
        wsc_entity *entity = element->object;
        entity->id = element->id;
        add_definition(document,
                       (wsc_xml_definition){entity, kind, kinds[kind].id_code, element->line});
    }
}

void wsc_xml_refer(wsc_xml_document *document, wsc_xml_element *element, wsc_xml_kind kind,
                   const char *id) {
    wsc_xml_symbol *symbol = find(document, id);
    if (!symbol) {
        symbol =
            add(document, wsc_arena_text(&document->scratch, id, strlen(id)), kind, element->line);
        *WSC_APPEND(&document->scratch, document->forward_references,
                    document->forward_reference_count) = symbol;
    } else if (symbol->kind != kind) {
        fail_for_kind(document, wsc_xml_place(element), id, kind, symbol->kind);
    }
    element->symbol = symbol;
    element->object = symbol->object;
}

void *wsc_xml_defined(const wsc_xml_document *document, const char *id, wsc_xml_kind kind) {
    const wsc_xml_symbol *symbol = id ? find(document, id) : NULL;
    return symbol && symbol->is_defined && symbol->kind == kind ? symbol->object : NULL;
}

bool wsc_xml_resolve_references(wsc_xml_document *document) {
    for (size_t i = 0; i < document->forward_reference_count; i++) {
        const wsc_xml_symbol *symbol = document->forward_references[i];
        if (!symbol->is_defined) {
            return wsc_fail_at(document->fault, WSC_FAULT_INVALID_PART,
                               (wsc_place){symbol->id, symbol->line},
                               "Line %zu of the Part: ref=\"%.64s\" names nothing. The document "
                               "needs %s with that id.",
                               symbol->line, symbol->id, kinds[symbol->kind].noun);
        }
    }
    for (size_t i = 0; i < document->shared_item_count; i++) {
        const wsc_xml_shared_item *shared = &document->shared_items[i];
        shared->item->supplemental = shared->symbol->supplemental;
    }
    return true;
}

void wsc_xml_complete_ids(wsc_xml_document *document) {
    wsc_origin origin = {0};
    for (size_t i = 0; i < document->definition_count; i++) {
        const wsc_xml_definition *definition = &document->definitions[i];
        while (!definition->entity->id) {
            origin.serial++;
            const char *id = wsc_model_id(document->model, definition->id_code, origin);
            definition->entity->id = find(document, id) ? NULL : id;
        }
    }
}

static void leave_to_the_arena(void *symbol) {
    (void)symbol;
}

void wsc_xml_free_symbols(wsc_xml_document *document) {
    tdestroy(document->symbols, leave_to_the_arena);
    document->symbols = NULL;
}
