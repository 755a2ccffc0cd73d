/* uchardet is made for paragraphs, and names the wrong code page for most single names. So its
 * answer is one vote, and the code page wins in which the sample reads most like a name. */
#include "adaptor/formats/intake/encoding.h"

#include <string.h>
#include <uchardet.h>

#include "adaptor/formats/intake/plausibility.h"

enum {
    MAX_SAMPLE = 4096,
    /* A shorter sample is repeated, or the detector would not look for multibyte encodings. */
    DETECTOR_SAMPLE = 256,
    /* In bits, like every cost. */
    UNLISTED_COST = 16
};

/* The rarer a code page is in CAD files, the higher its cost. The last two are for names in zip
 * files. */
static const struct {
    const char *name;
    double cost;
} common[] = {{"WINDOWS-1252", 0}, {"CP949", 1},        {"GB18030", 1},      {"CP932", 1},
              {"BIG5", 4},         {"WINDOWS-1251", 4}, {"WINDOWS-1250", 4}, {"UTF-8", 4},
              {"WINDOWS-1254", 7}, {"EUC-JP", 8},       {"CP850", 5},        {"CP866", 8}};

const char *wsc_common_encoding(size_t index) {
    return index < sizeof common / sizeof *common ? common[index].name : NULL;
}

/* NULL if uchardet has no answer that iconv knows. */
static const char *ask_detector(wsc_bytes sample, wsc_arena *arena) {
    uchardet_t detector = uchardet_new();
    for (size_t fed = 0; fed < DETECTOR_SAMPLE; fed += sample.size + 1) {
        uchardet_handle_data(detector, sample.at, sample.size);
        uchardet_handle_data(detector, " ", 1);
    }
    uchardet_data_end(detector);
    const char *name = wsc_arena_format(arena, "%s", uchardet_get_charset(detector));
    uchardet_delete(detector);
    return wsc_resolve_encoding(name);
}

const char *wsc_guess_encoding(const char *sample, size_t size, wsc_arena *arena) {
    const wsc_bytes text = wsc_bytes_first((wsc_bytes){sample, size}, MAX_SAMPLE);
    const char *vote = ask_detector(text, arena);
    double vote_weight = 1;
    for (size_t i = 0; i < text.size; i++) {
        vote_weight += (unsigned char)text.at[i] >= 0x80 ? 0.25 : 0;
    }
    const char *best = NULL;
    double lowest = 0;
    for (size_t i = 0; wsc_common_encoding(i); i++) {
        const bool voted = vote && strcmp(vote, common[i].name) == 0;
        const double cost =
            common[i].cost + wsc_decoding_cost(common[i].name, text) - (voted ? vote_weight : 0);
        if (!best || cost < lowest) {
            best = common[i].name;
            lowest = cost;
        }
    }
    return vote && UNLISTED_COST + wsc_decoding_cost(vote, text) < lowest ? vote : best;
}

bool wsc_is_utf8_by_chance(const char *encoding, const char *bytes, size_t size) {
    const wsc_bytes text = wsc_bytes_first((wsc_bytes){bytes, size}, MAX_SAMPLE);
    return wsc_decoding_cost(encoding, text) < wsc_decoding_cost("UTF-8", text);
}
