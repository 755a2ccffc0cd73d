/* A job's text arguments, as names and values: "FileName\0a.stp\0EntityId\0f1\0EntityId\0f2\0". */
#ifndef WSC_SERVICE_POOL_ARGUMENTS_H
#define WSC_SERVICE_POOL_ARGUMENTS_H

#include "adaptor/adaptor.h"
#include "base/buffer.h"

/* Adds nothing for NULL. */
void wsc_add_argument(wsc_buffer *arguments, const char *name, const char *text);

/* All values with this name. They point into the bytes, which are followed by a NUL. */
wsc_texts wsc_arguments_named(wsc_arena *arena, const char *bytes, size_t size, const char *name);

#endif
