/* JSON into a buffer, through yajl. A NULL key is for an element of an array. */
#ifndef WSC_MESH_JSON_H
#define WSC_MESH_JSON_H

#include "base/buffer.h"

typedef struct yajl_gen_t wsc_json;

/* The outermost object. */
wsc_json *wsc_json_begin(wsc_buffer *text);
void wsc_json_finish(wsc_json *json);

void wsc_json_object(wsc_json *json, const char *key);
void wsc_json_end_object(wsc_json *json);
void wsc_json_array(wsc_json *json, const char *key);
void wsc_json_end_array(wsc_json *json);

/* Writes nothing for a NULL text. */
void wsc_json_text(wsc_json *json, const char *key, const char *text);
void wsc_json_true(wsc_json *json, const char *key);
void wsc_json_count(wsc_json *json, const char *key, size_t count);
void wsc_json_number(wsc_json *json, const char *key, double value);
void wsc_json_numbers(wsc_json *json, const char *key, const double *values, size_t count);

#endif
