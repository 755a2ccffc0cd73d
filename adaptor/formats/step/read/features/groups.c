/* What a composite hole, a compound feature or a pattern is made of. */
#include <string.h>

#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/product/links.h"

static bool is_group(const wsc_feature *feature) {
    return wsc_has_trait(&feature->own, WSC_TRAIT_COMPOUND);
}

static void add_member(step_aspects *aspects, wsc_feature *group, wsc_feature *member, bool first) {
    for (size_t i = 0; i < group->member_count; i++) {
        if (group->members[i] == member) {
            return;
        }
    }
    wsc_feature **last = WSC_APPEND(step_arena(aspects), group->members, group->member_count);
    *last = first ? group->members[0] : member;
    group->members[0] = first ? member : group->members[0];
}

static void read_base_of(step_aspects *aspects, p21_instance modified, wsc_feature *pattern) {
    p21_file *file = &aspects->reader->file;
    const step_links links = step_links_of(file, modified);
    for (size_t i = 0; i < links.count; i++) {
        const step_link *link = &links.items[i];
        wsc_feature *base = step_feature_at(aspects, link->other);
        if (base && base != pattern && !wsc_is_pattern(base)) {
            add_member(aspects, pattern, base, false);
        }
    }
}

/* An omitted or offset instance has its index on the membership, or on the modified pattern at its
 * other end. */
static void read_modified_instance(step_aspects *aspects, step_link link, wsc_feature *pattern) {
    const bool omits = p21_is(&aspects->reader->file, link.link, P21_PATTERN_OMIT_MEMBERSHIP);
    wsc_component instance = {.holder = WSC_HOLDER_PatternInstance,
                              .kind = omits ? WSC_KIND_OMITTED : WSC_KIND_OFFSET};
    step_read_parameters(aspects, link.link, pattern, &instance, true);
    if (instance.parameter_count == 0) {
        step_read_parameters(aspects, link.other, pattern, &instance, true);
    }
    *wsc_extend_series(step_arena(aspects), pattern, WSC_SERIES_INSTANCES, WSC_KIND_NONE) =
        instance;
}

static void read_link(step_aspects *aspects, step_link link, wsc_feature *group) {
    p21_file *file = &aspects->reader->file;
    wsc_feature *other = step_feature_at(aspects, link.other);
    if (p21_is(file, link.link, P21_PATTERN_OMIT_MEMBERSHIP) ||
        p21_is(file, link.link, P21_PATTERN_OFFSET_MEMBERSHIP)) {
        read_modified_instance(aspects, link, group);
    }
    if (p21_is(file, link.other, P21_MODIFIED_PATTERN)) {
        read_base_of(aspects, link.other, group);
    }
    /* A thread or a marking that is applied to the group is no part of it. */
    if (!other || other == group || (link.name && strcasecmp(link.name, "applied shape") == 0)) {
        return;
    }
    /* In a link between two groups, the outer group is the relating end. */
    const bool is_below = link.is_related || !(is_group(other) || wsc_is_pattern(other));
    const bool is_further = link.name && strcmp(link.name, "pattern member") == 0;
    if (is_below && (is_further || !(wsc_is_pattern(group) && group->member_count > 0))) {
        const bool is_large = (link.name && strcasecmp(link.name, "large hole") == 0) ||
                              (link.description && strcasecmp(link.description, "large hole") == 0);
        add_member(aspects, group, other, is_large && group->member_count > 0);
    }
}

void step_read_members(step_aspects *aspects, p21_instance instance, wsc_feature *feature,
                       bool has_bores) {
    p21_file *file = &aspects->reader->file;
    if (!is_group(feature) && !wsc_is_pattern(feature) && !has_bores) {
        return;
    }
    const step_links links = step_links_within(file, instance);
    for (size_t i = 0; i < links.count; i++) {
        read_link(aspects, links.items[i], feature);
    }
    const bool takes_member_faces = feature->faces.count == 0 && is_group(feature);
    for (size_t i = 0; takes_member_faces && i < feature->member_count; i++) {
        const wsc_targets *faces = &feature->members[i]->faces;
        for (size_t k = 0; !is_group(feature->members[i]) && k < faces->count; k++) {
            *WSC_APPEND(step_arena(aspects), feature->faces.items, feature->faces.count) =
                faces->items[k];
        }
    }
    if (feature->member_count == 0) {
        p21_flag(file, P21_MALFORMED, instance, "is tied to no other feature");
    }
}
