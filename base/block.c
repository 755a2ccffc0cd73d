#include "base/block.h"

#include <pthread.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum {
    SMALLEST = 256 << 10,
    HUGE_PAGES_FROM = 4 << 20,
    SPARE_BYTES = 32 << 20,
    SPARE_COUNT = 32
};

static struct {
    pthread_mutex_t lock;
    wsc_block blocks[SPARE_COUNT];
    size_t count;
    size_t bytes;
} spare = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void take_spare(wsc_block *block) {
    pthread_mutex_lock(&spare.lock);
    if (spare.count > 0) {
        *block = spare.blocks[--spare.count];
        spare.bytes -= block->capacity;
    }
    pthread_mutex_unlock(&spare.lock);
}

static bool keep_spare(const wsc_block *block) {
    pthread_mutex_lock(&spare.lock);
    const bool kept = spare.count < SPARE_COUNT && spare.bytes + block->capacity <= SPARE_BYTES;
    if (kept) {
        spare.blocks[spare.count++] = (wsc_block){block->bytes, 0, block->capacity};
        spare.bytes += block->capacity;
    }
    pthread_mutex_unlock(&spare.lock);
    return kept;
}

bool wsc_block_reserve(wsc_block *block, size_t extra) {
    if (!block->bytes) {
        take_spare(block);
    }
    if (block->bytes && extra <= block->capacity - block->size) {
        return true;
    }
    if (extra > SIZE_MAX / 2 - block->size) {
        return false;
    }
    size_t capacity = SMALLEST;
    while (capacity < block->size + extra) {
        capacity *= 2;
    }
    char *bytes = block->bytes ? mremap(block->bytes, block->capacity, capacity, MREMAP_MAYMOVE)
                               : mmap(NULL, capacity, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (bytes == MAP_FAILED) {
        return false;
    }
    if (capacity >= HUGE_PAGES_FROM) {
        madvise(bytes, capacity, MADV_HUGEPAGE);
    }
    block->bytes = bytes;
    block->capacity = capacity;
    return true;
}

bool wsc_block_append(wsc_block *block, const char *bytes, size_t size) {
    if (!wsc_block_reserve(block, size)) {
        return false;
    }
    memcpy(block->bytes + block->size, bytes, size);
    block->size += size;
    return true;
}

void wsc_block_release(wsc_block *block) {
    if (block->bytes && !keep_spare(block)) {
        munmap(block->bytes, block->capacity);
    }
    *block = (wsc_block){0};
}
