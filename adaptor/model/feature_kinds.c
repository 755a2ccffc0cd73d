#include "adaptor/model/feature_kinds.h"

#include <string.h>

const char *const wsc_kind_names[WSC_KIND_COUNT] = {
#define KIND(name, text, traits) [WSC_KIND_##name] = (text),
#include "adaptor/model/feature_kinds.def"
#undef KIND
};

const char *const wsc_form_names[WSC_FORM_COUNT] = {
    [WSC_FORM_COUNTERBORE] = "counterbore", [WSC_FORM_COUNTERDRILL] = "counterdrill",
    [WSC_FORM_COUNTERSUNK] = "countersunk", [WSC_FORM_SPOTFACE] = "spotface",
    [WSC_FORM_GROOVE] = "groove",           [WSC_FORM_OPEN] = "open",
    [WSC_FORM_LISTED] = "listed",           [WSC_FORM_PARALLEL] = "parallel",
};

const char *const wsc_boolean_names[WSC_BOOLEAN_COUNT] = {NULL, "add", "remove", "intersect"};

static int index_of(const char *text, const char *const *names, int count, int if_unknown) {
    for (int i = 0; i < count; i++) {
        if (names[i] && strcmp(names[i], text) == 0) {
            return i;
        }
    }
    return if_unknown;
}

wsc_kind wsc_kind_named(const char *text) {
    return text ? (wsc_kind)index_of(text, wsc_kind_names, WSC_KIND_COUNT, WSC_KIND_OTHER)
                : WSC_KIND_NONE;
}

wsc_feature_form wsc_form_named(const char *text) {
    return text ? (wsc_feature_form)index_of(text, wsc_form_names, WSC_FORM_COUNT, WSC_FORM_OTHER)
                : WSC_FORM_NONE;
}

bool wsc_kind_has(wsc_kind kind, wsc_trait trait) {
    static const unsigned traits_of[WSC_KIND_COUNT] = {
#define KIND(name, text, traits) [WSC_KIND_##name] = (traits),
#include "adaptor/model/feature_kinds.def"
#undef KIND
    };
    return (traits_of[kind] & trait) != 0;
}

bool wsc_is_modelled_kind(const char *kind) {
    return wsc_kind_has(wsc_kind_named(kind), WSC_TRAIT_MODELLED);
}
