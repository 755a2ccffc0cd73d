#include "adaptor/formats/step/write/output/protocol.h"

const wsc_step_terms *wsc_step_terms_of(wsc_step_protocol protocol) {
    static const char plain_formation[] = "PRODUCT_DEFINITION_FORMATION(%s,'',%e)";
    static const wsc_step_terms terms[] = {
        [WSC_AP214] = {"AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }", "automotive_design",
                       "core data for automotive mechanical design processes", 2009,
                       "PRODUCT_CONTEXT", "PRODUCT_DEFINITION_CONTEXT", plain_formation, "part"},
        [WSC_AP203] = {"CONFIG_CONTROL_DESIGN", "config_control_design",
                       "configuration controlled 3D designs of mechanical parts and assemblies",
                       1994, "MECHANICAL_CONTEXT", "DESIGN_CONTEXT",
                       "PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE(%s,'',%e,.NOT_KNOWN.)",
                       "detail"},
        [WSC_AP242] = {"AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
                       "ap242_managed_model_based_3d_engineering_mim_lf",
                       "managed model based 3d engineering", 2014, "PRODUCT_CONTEXT",
                       "PRODUCT_DEFINITION_CONTEXT", plain_formation, "part"},
        [WSC_AP224] = {
            "FEATURE_BASED_PROCESS_PLANNING", "feature_based_process_planning",
            "mechanical product definition for process planning using machining features", 2006,
            "PRODUCT_CONTEXT", "PRODUCT_DEFINITION_CONTEXT", plain_formation, "part"}};
    return &terms[protocol];
}
