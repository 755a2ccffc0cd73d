#include "adaptor/formats/step/write/writer.h"

#include <time.h>

#include "adaptor/features/pmi_links.h"
#include "adaptor/formats/step/write/ap224/ap224.h"
#include "adaptor/formats/step/write/output/protocol.h"
#include "adaptor/formats/step/write/product.h"
#include "adaptor/formats/step/write/shape/prepass.h"
#include "adaptor/model/placing.h"

static void put_header(wsc_step_output *out, const char *file_name, const char *schema) {
    const time_t now = time(NULL);
    struct tm utc;
    char time_stamp[sizeof "2000-01-01T00:00:00Z"] = "";
    if (!gmtime_r(&now, &utc) || !strftime(time_stamp, sizeof time_stamp, "%FT%TZ", &utc)) {
        time_stamp[0] = '\0';
    }
    wsc_step_print(out,
                   "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
                   "FILE_NAME(%s,%s,(''),(''),'WSC " WSC_VERSION "','WSC','');\n"
                   "FILE_SCHEMA((%s));\nENDSEC;\n",
                   file_name, time_stamp, schema);
}

bool wsc_step_write(wsc_model *model, const char *file_name, wsc_buffer *file, wsc_fault *fault) {
    return wsc_step_write_as(model, file_name, (wsc_step_dialect){.protocol = WSC_AP214}, file,
                             fault);
}

bool wsc_step_write_as(wsc_model *model, const char *file_name, wsc_step_dialect dialect,
                       wsc_buffer *file, wsc_fault *fault) {
    wsc_arena scratch = {0};
    wsc_step_output out = {.text = file, .reserved.arena = &scratch};
    wsc_step_writer writer = wsc_step_new_writer(model, &out, &scratch);
    writer.dialect = dialect;
    wsc_step_prepass(&writer);
    if (dialect.protocol == WSC_AP224) {
        const wsc_part_list parts = wsc_list_parts(model, &scratch);
        out.numbers.arena = &scratch;
        for (size_t i = 0; i < parts.count; i++) {
            wsc_link_tolerances(model, parts.parts[i]);
            ap224_reserve_numbers(&writer, parts.parts[i]);
        }
    }
    put_header(&out, file_name, wsc_step_terms_of(dialect.protocol)->file_schema);
    wsc_step_print(&out, "DATA;\n");
    wsc_step_put_products(&writer);
    wsc_step_print(&out, "ENDSEC;\nEND-ISO-10303-21;\n");
    wsc_arena_free(&scratch);

    if (file->overflowed) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "The file would be larger than %zu bytes. Build the parts one by one.",
                        file->maximum);
    }
    if (writer.item_count == 0) {
        return wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE,
                        "There is no shape to write: the Part has no face, edge or reference "
                        "geometry.");
    }
    return true;
}
