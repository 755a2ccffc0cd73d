#include "adaptor/formats/step/part21/lines.h"

#include <string.h>

#include "adaptor/formats/step/part21/tokens.h"

/* Copies up to the next character that may be a line end or a NUL; returns how much. */
static size_t copy_plain(const char *from, const char *end, char *to) {
    size_t size = 0;
#ifdef __SSE2__
    for (; (size_t)(end - from) - size >= sizeof(__m128i); size += sizeof(__m128i)) {
        const __m128i block = _mm_loadu_si128((const __m128i *)(from + size));
        _mm_storeu_si128((__m128i *)(to + size), block);
        const __m128i control = _mm_cmpeq_epi8(_mm_min_epu8(block, _mm_set1_epi8('\r')), block);
        const unsigned mask = (unsigned)_mm_movemask_epi8(control);
        if (mask != 0) {
            return size + (size_t)__builtin_ctz(mask);
        }
    }
#endif
    for (; from + size < end && (unsigned char)from[size] > '\r'; size++) {
        to[size] = from[size];
    }
    return size;
}

bool p21_join_lines(p21_file *file, wsc_fault *fault) {
    const char *from = file->source;
    const char *end = from + file->source_size;
    char *to = file->text = wsc_reallocate(NULL, file->source_size + P21_PADDING, 1);
    while (from < end) {
        const size_t size = copy_plain(from, end, to);
        from += size;
        to += size;
        for (; from < end && (unsigned char)*from <= '\r'; from++) {
            if (*from == '\0') {
                const size_t line = p21_line_at(file, to);
                return wsc_fail_at(fault, WSC_FAULT_MALFORMED_FILE, (wsc_place){NULL, line},
                                   "Line %zu%s holds a NUL byte, which no STEP file does: the file "
                                   "is damaged. Copy or export it again.",
                                   line, file->label);
            }
            *to = *from;
            to += *from != '\n' && *from != '\r';
        }
    }
    memset(to, 0, P21_PADDING);
    file->size = (size_t)(to - file->text);
    return true;
}

/* The first LF or CR, or `end`. `feed` remembers the next LF, which may be far ahead of many CRs.
 */
static const char *find_line_end(const char *at, const char *end, const char **feed) {
    if (*feed < at) {
        const char *next = memchr(at, '\n', (size_t)(end - at));
        *feed = next ? next : end;
    }
    const char *carriage_return = memchr(at, '\r', (size_t)(*feed - at));
    return carriage_return ? carriage_return : *feed;
}

static void find_line_starts(p21_file *file) {
    const char *end = file->source + file->source_size;
    const char *feed = memchr(file->source, '\n', file->source_size);
    feed = feed ? feed : end;
    uint32_t offset = 0;
    for (const char *at = file->source;;) {
        *WSC_APPEND(&file->arena, file->line_starts, file->line_count) = offset;
        const char *line_end = find_line_end(at, end, &feed);
        if (line_end == end) {
            return;
        }
        offset += (uint32_t)(line_end - at);
        at = line_end + (line_end + 1 == feed && feed < end ? 2 : 1);
    }
}

size_t p21_line_at(p21_file *file, const char *at) {
    if (file->line_count == 0) {
        find_line_starts(file);
    }
    const size_t offset = (size_t)(at - file->text);
    size_t low = 0;
    size_t high = file->line_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (file->line_starts[middle] <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
