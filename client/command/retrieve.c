#include <string.h>

#include "base/arena.h"
#include "client/command/call/cad_output.h"
#include "client/command/call/commands.h"
#include "client/command/call/connection.h"
#include "client/command/call/model_options.h"
#include "client/command/call/perform.h"
#include "client/command/call/upload.h"
#include "client/command/console/files.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"
#include "client/command/features/tree.h"
#include "client/command/tolerances/listing.h"

enum {
    MAX_SECTIONS = 32,
    /* Measuring takes seconds a megabyte, so beyond this it is done only on request. */
    MAX_SIZE_MEASURED_UNASKED = 10000000
};

/* What the service sends when it is asked for nothing in particular. */
static const enum wsc__Include default_sections[] = {wsc__Include__Shape, wsc__Include__Tolerances,
                                                     wsc__Include__Features};

typedef struct {
    struct wsc__RetrieveOptions options;
    enum wsc__Include sections[MAX_SECTIONS];
    struct wsc__Query query;
    wsc_arena arena;
} choices;

static const char *section_name(struct soap *soap, int value) {
    return soap_wsc__Include2s(soap, (enum wsc__Include)value);
}

static const char *surface_name(struct soap *soap, int value) {
    return soap_wsc__SurfaceType2s(soap, (enum wsc__SurfaceType)value);
}

static void add_section(choices *self, enum wsc__Include section) {
    for (int i = 0; i < self->options.__sizeInclude; i++) {
        if (self->sections[i] == section) {
            return;
        }
    }
    self->sections[self->options.__sizeInclude++] = section;
}

static void add_to_default(choices *self, enum wsc__Include section) {
    if (self->options.__sizeInclude == 0) {
        for (size_t i = 0; i < sizeof default_sections / sizeof *default_sections; i++) {
            add_section(self, default_sections[i]);
        }
    }
    add_section(self, section);
}

static wsc_status read_query(struct soap *soap, const wsc_arguments *arguments, choices *self) {
    struct wsc__Query *query = &self->query;
    /* The name of an occurrence may hold a comma. */
    query->OccurrenceId = wsc_argument_list(arguments, WSC_OPTION_OCCURRENCE, "", &self->arena,
                                            &query->__sizeOccurrenceId);
    query->EntityId =
        wsc_argument_list(arguments, WSC_OPTION_ENTITY, ", ", &self->arena, &query->__sizeEntityId);
    char **names = wsc_argument_list(arguments, WSC_OPTION_SURFACE_TYPE, ", ", &self->arena,
                                     &query->__sizeSurfaceType);
    query->SurfaceType =
        WSC_NEW_ARRAY(&self->arena, enum wsc__SurfaceType, (size_t)query->__sizeSurfaceType);
    for (int i = 0; i < query->__sizeSurfaceType; i++) {
        int value = 0;
        if (wsc_choose(soap, surface_name, WSC_OPTION_SURFACE_TYPE, names[i], &value) !=
            WSC_STATUS_OK) {
            return WSC_STATUS_USAGE;
        }
        query->SurfaceType[i] = (enum wsc__SurfaceType)value;
    }
    if (query->OccurrenceId || query->EntityId || names) {
        self->options.Query = query;
    }
    return WSC_STATUS_OK;
}

static wsc_status read_sections(struct soap *soap, const wsc_arguments *arguments, choices *self) {
    int count = 0;
    char **names = wsc_argument_list(arguments, WSC_OPTION_INCLUDE, ", ", &self->arena, &count);
    for (int i = 0; i < count; i++) {
        int value = 0;
        if (wsc_choose(soap, section_name, WSC_OPTION_INCLUDE, names[i], &value) != WSC_STATUS_OK) {
            return WSC_STATUS_USAGE;
        }
        add_section(self, (enum wsc__Include)value);
    }
    if (wsc_argument(arguments, WSC_OPTION_TREE)) {
        add_section(self, wsc__Include__ProductTree);
    }
    if (wsc_argument(arguments, WSC_OPTION_TOPOLOGY)) {
        add_section(self, wsc__Include__Topology);
    }
    /* --csv and --features take nothing away from a document that is saved beside it. */
    const bool saves_all =
        wsc_argument(arguments, WSC_OPTION_OUTPUT) && self->options.__sizeInclude == 0;
    if (wsc_argument(arguments, WSC_OPTION_TOLERANCES) ||
        (wsc_argument(arguments, WSC_OPTION_CSV) && !saves_all)) {
        add_section(self, wsc__Include__Tolerances);
    }
    if (wsc_argument(arguments, WSC_OPTION_FEATURES) &&
        (!saves_all || self->options.__sizeInclude > 0)) {
        add_section(self, wsc__Include__Features);
    }
    if (wsc_argument(arguments, WSC_OPTION_FEATURE_SOLIDS)) {
        saves_all ? add_to_default(self, wsc__Include__FeatureSolids)
                  : add_section(self, wsc__Include__FeatureSolids);
    }
    if (wsc_argument(arguments, WSC_OPTION_RECOGNIZE)) {
        (saves_all ? add_to_default : add_section)(self, wsc__Include__Features);
        add_section(self, wsc__Include__RecognizedFeatures);
    }
    if (wsc_argument(arguments, WSC_OPTION_PROPERTIES)) {
        add_to_default(self, wsc__Include__Properties);
    }
    if (wsc_argument(arguments, WSC_OPTION_MESH)) {
        add_to_default(self, wsc__Include__Mesh);
    }
    return wsc_read_mesh_option(soap, arguments, &self->arena, &self->options.MeshFineness,
                                &self->options.MeshDeflection);
}

static wsc_status read_choices(struct soap *soap, const wsc_arguments *arguments, choices *self) {
    *self = (choices){.options.Include = self->sections};
    if (wsc_read_reader_option(soap, arguments, &self->arena, &self->options.Reader) !=
        WSC_STATUS_OK) {
        return WSC_STATUS_USAGE;
    }
    self->options.Encoding = wsc_text_option(arguments, WSC_OPTION_ENCODING, &self->arena);
    const wsc_status status = read_sections(soap, arguments, self);
    return status == WSC_STATUS_OK ? read_query(soap, arguments, self) : status;
}

static wsc_status check_csv(const wsc_arguments *arguments) {
    const char *csv = wsc_argument(arguments, WSC_OPTION_CSV);
    const char *output = wsc_argument(arguments, WSC_OPTION_OUTPUT);
    if (csv && output && strcmp(csv, output) == 0) {
        return wsc_complain(WSC_STATUS_USAGE, "-o and --csv cannot both be %s", csv);
    }
    return csv ? wsc_check_output(csv, arguments->file) : WSC_STATUS_OK;
}

static wsc_status check_document_path(const wsc_arguments *arguments) {
    const char *output = wsc_argument(arguments, WSC_OPTION_OUTPUT);
    const wsc_status status = output ? wsc_check_output(output, arguments->file) : WSC_STATUS_OK;
    return status == WSC_STATUS_OK ? wsc_check_document_name(output) : status;
}

static wsc_status retrieve(wsc_connection *connection, choices *chosen, wsc_upload *upload) {
    const wsc_arguments *arguments = connection->arguments;
    const char *output = wsc_argument(arguments, WSC_OPTION_OUTPUT);
    const bool summarise = wsc_wants_report(arguments);
    /* Properties are of whole parts, and beside a few faces would be taken for theirs. */
    const bool picks_pieces = chosen->query.__sizeEntityId + chosen->query.__sizeSurfaceType > 0;
    const bool plain_summary =
        summarise && !output && !picks_pieces && chosen->options.__sizeInclude == 0;
    const bool too_large = upload->model || upload->contents.size > MAX_SIZE_MEASURED_UNASKED;
    if (plain_summary && !too_large) {
        add_to_default(chosen, wsc__Include__Properties);
    }
    struct _wsc__PartBinaryContents request = {WSC_UPLOAD_FIELDS(upload),
                                               .Options = &chosen->options};
    wsc_outcome outcome;
    wsc_status status = wsc_perform(connection, (wsc_work){.PartBinaryContents = &request},
                                    &outcome, "wsc:Part", output);
    if (status != WSC_STATUS_OK || !outcome.Part) {
        return status;
    }
    struct wsc__Part part = *outcome.Part;
    const char *csv = wsc_argument(arguments, WSC_OPTION_CSV);
    if (csv) {
        status = wsc_save_tolerances(&part, csv, arguments->file);
    }
    if (status != WSC_STATUS_OK) {
        return status;
    }
    if (summarise) {
        wsc_print_summary(&part);
        if (output) {
            wsc_print_field("Saved as", output);
        } else if (plain_summary && too_large) {
            printf(WSC_LABEL "%s is measured only with --properties\n", "Properties",
                   upload->model ? "a stored model" : "a file this large");
        }
        wsc_print_field("CSV", csv);
        if (wsc_argument(arguments, WSC_OPTION_FEATURES) ||
            wsc_argument(arguments, WSC_OPTION_FEATURE_SOLIDS) ||
            (wsc_argument(arguments, WSC_OPTION_RECOGNIZE) && !output)) {
            wsc_print_features(&part);
        }
        if (wsc_argument(arguments, WSC_OPTION_TOLERANCES)) {
            wsc_print_tolerances(&part);
        }
    }
    wsc_print_warnings(summarise ? stdout : stderr, part.Warning, part.__sizeWarning);
    return WSC_STATUS_OK;
}

static wsc_status run(wsc_connection *connection) {
    choices chosen;
    wsc_upload upload = {0};
    wsc_status status = read_choices(connection->soap, connection->arguments, &chosen);
    if (status == WSC_STATUS_OK) {
        status = check_csv(connection->arguments);
    }
    if (status == WSC_STATUS_OK) {
        status = wsc_upload_read(connection->arguments, &upload);
    }
    if (status == WSC_STATUS_OK) {
        status = check_document_path(connection->arguments);
    }
    if (status == WSC_STATUS_OK) {
        status = retrieve(connection, &chosen, &upload);
    }
    wsc_upload_free(&upload);
    wsc_arena_free(&chosen.arena);
    return status;
}

const wsc_command wsc_retrieve_command = {
    .name = "retrieve",
    .summary = "Prints a summary of a STEP, IGES or BREP file, or saves its model as XML.",
    .usage = "retrieve FILE [-o part.xml]",
    .options = {[WSC_OPTION_OUTPUT] = "save the Part document; - is standard output",
                [WSC_OPTION_READER] = WSC_READER_HELP,
                [WSC_OPTION_INCLUDE] = "only these sections, such as Shape,Features,Properties",
                [WSC_OPTION_PROPERTIES] = "add volume, area, centroid and bounding box",
                [WSC_OPTION_TREE] = "the product tree, with no shape",
                [WSC_OPTION_TOPOLOGY] = "the shape without its geometry",
                [WSC_OPTION_TOLERANCES] = "a table of datums, dimensions and tolerances",
                [WSC_OPTION_CSV] = "save that table for a spreadsheet; - is standard output",
                [WSC_OPTION_FEATURES] = "the tree of features, with their parameters",
                [WSC_OPTION_FEATURE_SOLIDS] =
                    "the same, with each one's solid, volume and machined area",
                [WSC_OPTION_RECOGNIZE] = "also find the features that the file does not declare",
                [WSC_OPTION_MESH] = "add meshes: coarse, medium, fine, or a deflection in mm",
                [WSC_OPTION_OCCURRENCE] = "only the occurrence with this id or name; repeatable",
                [WSC_OPTION_ENTITY] = "only these entities, such as f42,e185",
                [WSC_OPTION_SURFACE_TYPE] = "only faces on these, such as Plane,ConicalSurface",
                [WSC_OPTION_ENCODING] = WSC_ENCODING_HELP,
                [WSC_OPTION_NO_GATHER] = WSC_NO_GATHER_HELP,
                WSC_PERFORM_OPTIONS},
    .run = run};
