/* Features that BuildPart replays, against the volumes that they remove. */
#include <math.h>

#include "tests/unit/operations/calls.h"
#include "tests/unit/operations/documents.h"

static bool has_volume(const char *part, double volume) {
    response built = retrieve(part, (wsc_retrieve_request){.includes = WSC_INCLUDE_PROPERTIES});
    const bool is_right = has_number(&built, "//w:Properties/w:SolidCount", 1, 0) &&
                          has_number(&built, "//w:Properties/w:Volume", volume, 0.01);
    close_response(&built);
    return is_right;
}

static bool removes(const char *features, double volume) {
    return has_volume(block_with(features), 100 * 60 * 40 - volume);
}

static const char *in_top(const char *kind, const char *parameters) {
    return feature("first", kind, text("%s%s", downward(50, 30, 40), parameters));
}

/* The cross-section that a round takes from a square corner. */
static double corner_area(double radius) {
    return (1 - M_PI / 4) * radius * radius;
}

static void holes(void) {
    CU_ASSERT(removes(in_top("round_hole", "<Diameter>8</Diameter><Bottom kind='through'/>"),
                      M_PI * 16 * 40));
    CU_ASSERT(removes(
        in_top("round_hole", "<Diameter>8</Diameter><Depth>10</Depth><Bottom kind='spherical'/>"),
        M_PI * (16 * 10 + 2.0 / 3 * 64)));
    CU_ASSERT(removes(in_top("composite_hole",
                             "<Diameter>8</Diameter><Depth>20</Depth><HoleSteps>"
                             "<HoleStep kind='cylindrical'><Diameter>14</Diameter><Depth>5</Depth>"
                             "</HoleStep></HoleSteps>"),
                      M_PI * (49 * 5 + 16 * 15)));
}

static void pockets_and_a_boss(void) {
    CU_ASSERT(removes(in_top("pocket", "<Profile kind='rectangular'><Length>30</Length>"
                                       "<Width>20</Width><CornerRadius>4</CornerRadius></Profile>"
                                       "<Depth>10</Depth>"),
                      (30 * 20 - 4 * corner_area(4)) * 10));
    CU_ASSERT(removes(in_top("pocket", "<Profile kind='ngon'><NumberOfSides>6</NumberOfSides>"
                                       "<DiameterAcrossFlats>20</DiameterAcrossFlats></Profile>"
                                       "<Depth>10</Depth>"),
                      sqrt(3) / 2 * 20 * 20 * 10));
    const char *underneath = text("%s<Profile kind='circular'><Diameter>20</Diameter></Profile>"
                                  "<Height>5</Height>",
                                  downward(50, 30, 0));
    CU_ASSERT(removes(feature("boss", "boss", underneath), -M_PI * 100 * 5));
}

/* Along x, with its floor 10 mm below the top. */
static const char *slot(const char *parameters) {
    const char *floor = axes("Placement", (point){20, 30, 30}, (point){1, 0, 0}, (point){0, 1, 0});
    return feature("slot", "slot", text("%s%s", floor, parameters));
}

static void slots(void) {
    CU_ASSERT(removes(slot("<Profile kind='square_u'><Width>12</Width></Profile>"), 12 * 10 * 100));
    CU_ASSERT(removes(slot("<Profile kind='rounded_u'><Width>12</Width></Profile>"),
                      (12 * 10 - 2 * corner_area(6)) * 100));
    CU_ASSERT(removes(slot("<Profile kind='square_u'><Width>12</Width></Profile>"
                           "<Path kind='linear'><Length>40</Length></Path>"
                           "<StartCondition kind='radiused'/><EndCondition kind='radiused'/>"),
                      (12 * 40 + M_PI * 36) * 10));
}

static void a_turned_diameter(void) {
    const char *turned = text("%s<Diameter>30</Diameter><Length>25</Length>", downward(0, 0, 100));
    CU_ASSERT(
        has_volume(bar_with(feature("end", "outer_round", turned)), M_PI * (400 * 75 + 225 * 25)));
}

static void blends(void) {
    const char *straight = blended_edge((point){50, 0, 40});
    CU_ASSERT(removes(feature("edge", "chamfer", text("%s<FirstOffset>3</FirstOffset>", straight)),
                      3.0 * 3 / 2 * 100));
    CU_ASSERT(removes(feature("edge", "edge_round", text("%s<Radius>5</Radius>", straight)),
                      corner_area(5) * 100));
    /* By Pappus: the triangle's centroid is 1 mm inside the bar's radius. */
    const char *circular =
        text("%s<FirstOffset>3</FirstOffset>", blended_edge((point){20, 0, 100}));
    CU_ASSERT(has_volume(bar_with(feature("edge", "chamfer", circular)),
                         M_PI * 400 * 100 - 2 * M_PI * 19 * 4.5));
}

static const char *pattern(const char *kind, const char *parameters) {
    const char *hole = text("%s<Diameter>4</Diameter><Depth>10</Depth>", downward(30, 30, 40));
    return text(
        "%s%s", feature("hole", "round_hole", hole),
        feature("holes", kind, text("<Members><FeatureRef ref='hole'/></Members>%s", parameters)));
}

static void patterns(void) {
    const double hole = M_PI * 4 * 10;
    CU_ASSERT(removes(pattern("rectangular_pattern",
                              "<NumberOfRows>2</NumberOfRows><RowSpacing>10</RowSpacing>"
                              "<NumberOfColumns>3</NumberOfColumns>"
                              "<ColumnSpacing>10</ColumnSpacing>"),
                      6 * hole));
    CU_ASSERT(removes(pattern("circular_pattern", text("%s<NumberOfFeatures>5</NumberOfFeatures>",
                                                       downward(50, 30, 40))),
                      5 * hole));
}

static void a_recognised_hole_gets_its_own_solid(void) {
    response part =
        retrieve(block_with(in_top("round_hole", "<Diameter>8</Diameter><Depth>10</Depth>")),
                 (wsc_retrieve_request){.includes = WSC_INCLUDE_RECOGNIZED_FEATURES |
                                                    WSC_INCLUDE_FEATURE_SOLIDS});
    CU_ASSERT(has_number(&part, "//w:Feature//w:Volume", M_PI * 16 * 10, 1e-6));
    CU_ASSERT(has_number(&part, "//w:Feature//w:MachinedArea", M_PI * (8 * 10 + 16), 1e-6));
    close_response(&part);
}

static void a_round_larger_than_the_block_is_a_fault(void) {
    const char *round = text("%s<Radius>500</Radius>", blended_edge((point){50, 0, 40}));
    CU_ASSERT_EQUAL(fault_of_building(block_with(feature("edge", "edge_round", round))).code,
                    WSC_FAULT_FEATURE_FAILED);
}

const CU_TestInfo test_cases[] = {CASE(holes),
                                  CASE(pockets_and_a_boss),
                                  CASE(slots),
                                  CASE(a_turned_diameter),
                                  CASE(blends),
                                  CASE(patterns),
                                  CASE(a_recognised_hole_gets_its_own_solid),
                                  CASE(a_round_larger_than_the_block_is_a_fault),
                                  CU_TEST_INFO_NULL};
