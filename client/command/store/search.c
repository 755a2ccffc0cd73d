#include <math.h>
#include <string.h>

#include "client/command/call/commands.h"
#include "client/command/call/connection.h"
#include "client/command/console/terminal.h"
#include "client/command/store/listing.h"

/* NULL for an empty text. Anything else that is no size clears `is_sound`. */
static double *size_in(const char *text, wsc_arena *arena, bool *is_valid) {
    if (!*text) {
        return NULL;
    }
    char *unit = NULL;
    double *size = WSC_NEW(arena, double);
    *size = strtod(text, &unit);
    const double factor = strcmp(unit, "in") == 0    ? 25.4
                          : strcmp(unit, "deg") == 0 ? M_PI / 180
                                                     : 1;
    *is_valid &= unit > text && (!*unit || factor != 1 || strcmp(unit, "mm") == 0);
    *size *= factor;
    return size;
}

/* KIND, KIND:PARAMETER=8, KIND:PARAMETER=6..10, KIND:8, or any of these with no KIND. */
static bool read_feature(char *text, wsc_arena *arena, struct wsc__FeatureCondition *condition) {
    char *size = text;
    char *kind = strchr(text, ':') || !strchr(text, '=') ? strsep(&size, ":") : "";
    condition->Kind = *kind ? kind : NULL;
    if (!size) {
        return true;
    }
    condition->Parameter = strchr(size, '=') ? strsep(&size, "=") : NULL;
    char *dots = strstr(size, "..");
    bool is_valid = *size != '\0';
    if (dots) {
        *dots = '\0';
        condition->Minimum = size_in(size, arena, &is_valid);
        condition->Maximum = size_in(dots + 2, arena, &is_valid);
    } else {
        condition->Value = size_in(size, arena, &is_valid);
    }
    return is_valid;
}

static wsc_status read_conditions(const wsc_arguments *arguments, wsc_arena *arena,
                                  struct _wsc__SearchModelsRequest *request) {
    request->PartNumber = wsc_text_option(arguments, WSC_OPTION_PART_NUMBER, arena);
    request->Name = wsc_text_option(arguments, WSC_OPTION_NAME, arena);
    request->Material = wsc_text_option(arguments, WSC_OPTION_MATERIAL, arena);
    char **features =
        wsc_argument_list(arguments, WSC_OPTION_FEATURE, "", arena, &request->__sizeFeature);
    request->Feature =
        WSC_NEW_ARRAY(arena, struct wsc__FeatureCondition, (size_t)request->__sizeFeature);
    for (int i = 0; i < request->__sizeFeature; i++) {
        if (!read_feature(features[i], arena, &request->Feature[i])) {
            return wsc_complain(
                WSC_STATUS_USAGE,
                "write --feature as in pocket, round_hole:Diameter=8 or pocket:Depth=5..12");
        }
    }
    char **widths =
        wsc_argument_list(arguments, WSC_OPTION_TOLERANCE, "", arena, &request->__sizeTolerance);
    request->Tolerance =
        WSC_NEW_ARRAY(arena, struct wsc__ToleranceCondition, (size_t)request->__sizeTolerance);
    for (int i = 0; i < request->__sizeTolerance; i++) {
        bool is_valid = true;
        request->Tolerance[i].Kind = strchr(widths[i], ':') ? strsep(&widths[i], ":") : NULL;
        request->Tolerance[i].TighterThan = size_in(widths[i], arena, &is_valid);
        if (!is_valid) {
            return wsc_complain(WSC_STATUS_USAGE,
                                "write --tolerance-below as in 0.05 or position:0.002in");
        }
    }
    return WSC_STATUS_OK;
}

static wsc_status search(wsc_connection *connection) {
    wsc_arena arena = {0};
    wsc_table table = {&arena, .alignment = "lllllll"};
    wsc_table_add(&table, (const char *[]){"Model", "Part", "Number", "Revision", "Name",
                                           "Material", "File"});
    struct _wsc__SearchModelsRequest request = {.Limit = &(int){WSC_PAGE_SIZE}};
    wsc_status status = read_conditions(connection->arguments, &arena, &request);
    for (bool has_more = true; status == WSC_STATUS_OK && has_more;) {
        struct _wsc__SearchModelsResponse page = {0};
        wsc_call_begin_quietly(connection);
        soap_call___wsc__SearchModels(connection->soap, connection->url, NULL, &request, &page);
        status = wsc_call_end(connection, &page);
        for (int i = 0; status == WSC_STATUS_OK && i < page.__sizeMatch; i++) {
            const struct wsc__FoundPart *part = &page.Match[i];
            wsc_table_add(&table, (const char *[]){part->ModelId, part->PartId, part->PartNumber,
                                                   part->Revision, part->Name, part->Material,
                                                   part->FileName});
        }
        request.After = page.Next;
        has_more = page.Next != NULL;
    }
    if (status == WSC_STATUS_OK) {
        wsc_print_list(&table, "no stored part matches");
    }
    wsc_arena_free(&arena);
    return status;
}

const wsc_command wsc_search_command = {
    .name = "search",
    .summary = "Lists the stored parts that meet all the conditions.",
    .usage = "search [CONDITION...]",
    .takes_no_file = true,
    .options = {[WSC_OPTION_PART_NUMBER] = "whole and in any case; * stands for anything",
                [WSC_OPTION_NAME] = "likewise",
                [WSC_OPTION_MATERIAL] = "likewise",
                [WSC_OPTION_FEATURE] = "such as slot, round_hole:Diameter=8, pocket:Depth=5..12",
                [WSC_OPTION_TOLERANCE] = "such as 0.05, position:0.1 or dimension:0.002in"},
    .run = search};
