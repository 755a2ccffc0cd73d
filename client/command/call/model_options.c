#include "client/command/call/model_options.h"

static const char *reader_name(struct soap *soap, int value) {
    return soap_wsc__Reader2s(soap, (enum wsc__Reader)value);
}

static const char *fineness_name(struct soap *soap, int value) {
    return soap_wsc__MeshFineness2s(soap, (enum wsc__MeshFineness)value);
}

wsc_status wsc_read_reader_option(struct soap *soap, const wsc_arguments *arguments,
                                  wsc_arena *arena, enum wsc__Reader **reader) {
    const char *given = wsc_argument(arguments, WSC_OPTION_READER);
    if (!given) {
        return WSC_STATUS_OK;
    }
    int value = 0;
    const wsc_status status = wsc_choose(soap, reader_name, WSC_OPTION_READER, given, &value);
    *reader = WSC_NEW(arena, enum wsc__Reader);
    **reader = (enum wsc__Reader)value;
    return status;
}

wsc_status wsc_read_mesh_option(struct soap *soap, const wsc_arguments *arguments, wsc_arena *arena,
                                enum wsc__MeshFineness **fineness, double **deflection) {
    const char *given = wsc_argument(arguments, WSC_OPTION_MESH);
    if (!given) {
        return WSC_STATUS_OK;
    }
    char *end = NULL;
    const double length = strtod(given, &end);
    if (!*end) {
        *deflection = WSC_NEW(arena, double);
        **deflection = length;
        return WSC_STATUS_OK;
    }
    int value = 0;
    const wsc_status status = wsc_choose(soap, fineness_name, WSC_OPTION_MESH, given, &value);
    *fineness = WSC_NEW(arena, enum wsc__MeshFineness);
    **fineness = (enum wsc__MeshFineness)value;
    return status;
}
