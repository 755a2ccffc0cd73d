#include "base/table.h"

#include <stdint.h>
#include <string.h>

enum {
    FIRST_BUCKET_COUNT = 64
};

typedef struct wsc_table_entry {
    struct wsc_table_entry *next;
    uint64_t hash;
    char key_then_record[];
} entry;

uint64_t wsc_hash(const void *key, size_t size) {
    uint64_t hash = 0;
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)key + at, sizeof word);
        hash ^= word;
        hash = (hash ^ hash >> 32U) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29U;
    }
    return hash;
}

static void link_entry(wsc_table *table, entry *added) {
    entry **bucket = &table->buckets[added->hash & (table->bucket_count - 1)];
    added->next = *bucket;
    *bucket = added;
}

static void grow(wsc_table *table) {
    const wsc_table old = *table;
    table->bucket_count = old.bucket_count > 0 ? 4 * old.bucket_count : FIRST_BUCKET_COUNT;
    table->buckets = WSC_NEW_ARRAY(table->arena, entry *, table->bucket_count);
    for (size_t i = 0; i < old.bucket_count; i++) {
        for (entry *moved = old.buckets[i], *next = NULL; moved; moved = next) {
            next = moved->next;
            link_entry(table, moved);
        }
    }
}

void *wsc_table_find(const wsc_table *table, const void *key, size_t key_size) {
    if (table->count == 0) {
        return NULL;
    }
    const uint64_t hash = wsc_hash(key, key_size);
    for (entry *at = table->buckets[hash & (table->bucket_count - 1)]; at; at = at->next) {
        if (at->hash == hash && memcmp(at->key_then_record, key, key_size) == 0) {
            return at->key_then_record + key_size;
        }
    }
    return NULL;
}

void *wsc_table_at(wsc_table *table, const void *key, size_t key_size, size_t record_size) {
    void *record = wsc_table_find(table, key, key_size);
    if (record) {
        return record;
    }
    if (table->count++ == table->bucket_count) {
        grow(table);
    }
    entry *added = wsc_arena_alloc(table->arena, 1, sizeof *added + key_size + record_size);
    added->hash = wsc_hash(key, key_size);
    memcpy(added->key_then_record, key, key_size);
    link_entry(table, added);
    return added->key_then_record + key_size;
}
