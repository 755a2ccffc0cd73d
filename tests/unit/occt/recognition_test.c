/* Recognition, and AP224 from it, on awkward shapes. */
#include "adaptor/features/recognition/recognition.h"
#include "adaptor/formats/step/write/writer.h"
#include "tests/unit/occt/session.h"

static const wsc_procedure *recognize(session *run, const char *name) {
    session_read_shape(run, name);
    wsc_recognize_features(&run->model, WSC_RECOGNIZE_WITH_WARNINGS);
    return run->model.root->procedure;
}

static void a_rod_is_its_own_stock(void) {
    session run;
    const wsc_procedure *found = recognize(&run, "mirrored-rod");
    REQUIRE(found && found->base);
    CU_ASSERT(wsc_is_kind(&found->base->own, WSC_KIND_CYLINDER));
    CU_ASSERT(is_near(wsc_value_of(&found->base->own, "Diameter", 0), 10, 1e-9));
    CU_ASSERT(is_near(wsc_value_of(&found->base->own, "Length", 0), 30, 1e-9));
    CU_ASSERT(found->feature_count == 0 && found->unclaimed.count == 0);
    session_close(&run);
}

static void a_void_is_left_unclaimed(void) {
    session run;
    const wsc_procedure *found = recognize(&run, "hollow");
    REQUIRE(found);
    CU_ASSERT(found->feature_count == 0 && found->unclaimed.count > 0);
    CU_ASSERT_PTR_NOT_NULL(warning_of(&run, WSC_WARNING_NOT_RECOGNIZED, "UnclaimedFaces"));
    session_close(&run);
}

static void an_open_surface_has_no_features(void) {
    session run;
    CU_ASSERT_PTR_NULL(recognize(&run, "turned-arc"));
    session_close(&run);
}

static void features_change_nothing_of_the_written_shape(void) {
    static const char *const names[] = {
        "ball-cut-at-side",      "ball-octant", "slanted-rod",    "cone",
        "cone-cut-in-hyperbola", "spline-rod",  "mirrored-torus", "parabola-prism",
        "offset-prism"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        session run;
        CU_ASSERT_PTR_NOT_NULL(recognize(&run, names[i]));
        wsc_buffer file = new_buffer();
        CU_ASSERT(wsc_step_write_as(&run.model, names[i], (wsc_step_dialect){.protocol = WSC_AP224},
                                    &file, &run.fault));
        CU_ASSERT(is_near(stock_import(&file, ".step").volume, run.model.properties->volume, 1e-4));
        wsc_buffer_free(&file);
        session_close(&run);
    }
}

const CU_TestInfo test_cases[] = {CASE(a_rod_is_its_own_stock), CASE(a_void_is_left_unclaimed),
                                  CASE(an_open_surface_has_no_features),
                                  CASE(features_change_nothing_of_the_written_shape),
                                  CU_TEST_INFO_NULL};
