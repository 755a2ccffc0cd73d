#include "adaptor/formats/mesh/json.h"

#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_gen.h>

#include "base/number.h"
#include "base/report.h"

static void append(void *buffer, const char *text, size_t size) {
    wsc_buffer_append(buffer, text, size);
}

static void put_string(wsc_json *json, const char *text) {
    if (text) {
        yajl_gen_string(json, (const unsigned char *)text, strlen(text));
    }
}

wsc_json *wsc_json_begin(wsc_buffer *text) {
    wsc_json *json = yajl_gen_alloc(NULL);
    if (!json) {
        _Exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    yajl_gen_config(json, yajl_gen_print_callback, append, text);
    yajl_gen_map_open(json);
    return json;
}

void wsc_json_finish(wsc_json *json) {
    yajl_gen_map_close(json);
    yajl_gen_free(json);
}

void wsc_json_object(wsc_json *json, const char *key) {
    put_string(json, key);
    yajl_gen_map_open(json);
}

void wsc_json_end_object(wsc_json *json) {
    yajl_gen_map_close(json);
}

void wsc_json_array(wsc_json *json, const char *key) {
    put_string(json, key);
    yajl_gen_array_open(json);
}

void wsc_json_end_array(wsc_json *json) {
    yajl_gen_array_close(json);
}

void wsc_json_text(wsc_json *json, const char *key, const char *text) {
    put_string(json, text ? key : NULL);
    put_string(json, text);
}

void wsc_json_true(wsc_json *json, const char *key) {
    put_string(json, key);
    yajl_gen_bool(json, true);
}

void wsc_json_count(wsc_json *json, const char *key, size_t count) {
    char text[WSC_NUMBER_SIZE];
    put_string(json, key);
    yajl_gen_number(json, text, (size_t)(wsc_print_unsigned(text, count) - text));
}

void wsc_json_number(wsc_json *json, const char *key, double value) {
    char text[WSC_NUMBER_SIZE];
    put_string(json, key);
    yajl_gen_number(json, text, (size_t)(wsc_print_double(text, value + 0.0) - text));
}

void wsc_json_numbers(wsc_json *json, const char *key, const double *values, size_t count) {
    wsc_json_array(json, key);
    for (size_t i = 0; i < count; i++) {
        wsc_json_number(json, NULL, values[i]);
    }
    wsc_json_end_array(json);
}
