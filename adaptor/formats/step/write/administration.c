#include "adaptor/formats/step/write/administration.h"

#include <time.h>

static wsc_step_refs joined(wsc_step_writer *writer, wsc_step_refs first, wsc_step_refs second) {
    wsc_step_refs all = {0};
    for (size_t i = 0; i < first.count + second.count; i++) {
        wsc_step_add(writer, &all, i < first.count ? first.refs[i] : second.refs[i - first.count]);
    }
    return all;
}

static wsc_step_ref put_now(wsc_step_output *out) {
    const time_t now = time(NULL);
    struct tm utc = {.tm_year = 70, .tm_mday = 1};
    gmtime_r(&now, &utc);
    const wsc_step_ref date = wsc_step_instance(out, NULL, "CALENDAR_DATE(%i,%i,%i)",
                                                utc.tm_year + 1900, utc.tm_mday, utc.tm_mon + 1);
    const wsc_step_ref zone =
        wsc_step_instance(out, NULL, "COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.AHEAD.)");
    return wsc_step_instance(
        out, NULL, "DATE_AND_TIME(%e,%e)", date,
        wsc_step_instance(out, NULL, "LOCAL_TIME(%i,%i,$,%e)", utc.tm_hour, utc.tm_min, zone));
}

static void assign_person(wsc_step_output *out, wsc_step_ref person, const char *role,
                          wsc_step_refs items) {
    wsc_step_instance(out, NULL, "CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT(%e,%e,%E)", person,
                      wsc_step_instance(out, NULL, "PERSON_AND_ORGANIZATION_ROLE(%s)", role),
                      items);
}

static void assign_date(wsc_step_output *out, wsc_step_ref date, const char *role,
                        wsc_step_refs items) {
    wsc_step_instance(out, NULL, "CC_DESIGN_DATE_AND_TIME_ASSIGNMENT(%e,%e,%E)", date,
                      wsc_step_instance(out, NULL, "DATE_TIME_ROLE(%s)", role), items);
}

void wsc_step_put_administration(wsc_step_writer *writer, const wsc_step_administered *items) {
    wsc_step_output *out = writer->out;
    const wsc_step_ref now = put_now(out);
    const wsc_step_ref nobody = wsc_step_instance(out, NULL, "PERSON('unknown','unknown',$,$,$,$)");
    const wsc_step_ref person =
        wsc_step_instance(out, NULL, "PERSON_AND_ORGANIZATION(%e,%e)", nobody,
                          wsc_step_instance(out, NULL, "ORGANIZATION($,'unknown','')"));
    wsc_step_ref classification = wsc_step_instance(
        out, NULL, "SECURITY_CLASSIFICATION('','',%e)",
        wsc_step_instance(out, NULL, "SECURITY_CLASSIFICATION_LEVEL('unclassified')"));
    const wsc_step_refs classifications = {&classification, 1};
    const wsc_step_refs created = joined(writer, items->formations, items->definitions);
    wsc_step_instance(out, NULL, "CC_DESIGN_SECURITY_CLASSIFICATION(%e,%E)", classification,
                      joined(writer, items->formations, items->usages));
    assign_person(out, person, "design_owner", items->products);
    assign_person(out, person, "design_supplier", items->formations);
    assign_person(out, person, "creator", created);
    assign_person(out, person, "classification_officer", classifications);
    assign_date(out, now, "creation_date", items->definitions);
    assign_date(out, now, "classification_date", classifications);

    const wsc_step_ref approval =
        wsc_step_instance(out, NULL, "APPROVAL(%e,'')",
                          wsc_step_instance(out, NULL, "APPROVAL_STATUS('not_yet_approved')"));
    wsc_step_instance(out, NULL, "APPROVAL_DATE_TIME(%e,%e)", now, approval);
    wsc_step_instance(out, NULL, "APPROVAL_PERSON_ORGANIZATION(%e,%e,%e)", person, approval,
                      wsc_step_instance(out, NULL, "APPROVAL_ROLE('approver')"));
    wsc_step_instance(out, NULL, "CC_DESIGN_APPROVAL(%e,%E)", approval,
                      joined(writer, created, classifications));
}
