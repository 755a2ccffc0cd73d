/* A hash table from bytes to records, which stay where they are. */
#ifndef WSC_BASE_TABLE_H
#define WSC_BASE_TABLE_H

#include <stdint.h>

#include "base/arena.h"

/* Start with {.arena = ...}; all of it lives there. */
typedef struct {
    wsc_arena *arena;
    struct wsc_table_entry **buckets;
    size_t bucket_count, count;
} wsc_table;

/* The size of a key is a multiple of 8. */
uint64_t wsc_hash(const void *key, size_t size);

/* The record of the key, or NULL. */
void *wsc_table_find(const wsc_table *table, const void *key, size_t key_size);

/* The record of the key, which is zeroed if it is new. */
void *wsc_table_at(wsc_table *table, const void *key, size_t key_size, size_t record_size);

#define WSC_RECORD(table, key, type)                                                               \
    ((type *)wsc_table_at(table, &(key), sizeof(key), sizeof(type)))

#endif
