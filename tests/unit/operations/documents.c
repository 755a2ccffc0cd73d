#include "tests/unit/operations/documents.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/arena.h"
#include "tests/unit/cases.h"

const char *text(const char *format, ...) {
    static wsc_arena texts;
    char *written = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int size = vasprintf(&written, format, arguments);
    va_end(arguments);
    REQUIRE(size >= 0);
    const char *kept = wsc_arena_format(&texts, "%s", written);
    free(written);
    return kept;
}

const char *xyz(const char *element, point at) {
    return text("<%s><X>%.17g</X><Y>%.17g</Y><Z>%.17g</Z></%s>", element, at.x, at.y, at.z,
                element);
}

const char *axes(const char *element, point at, point axis, point reference) {
    return text("<%s>%s%s%s</%s>", element, xyz("Location", at), xyz("Axis", axis),
                xyz("RefDirection", reference), element);
}

static const char *face(const char *bounds, const char *surface) {
    return text("<CfsFace><Face><FaceBounds>%s</FaceBounds>%s<SameSense>true</SameSense></Face>"
                "</CfsFace>",
                bounds, surface ? text("<FaceGeometry>%s</FaceGeometry>", surface) : "");
}

const char *polygon_face(const point *corners, size_t count, const char *surface) {
    const char *points = "";
    for (size_t i = 0; i < count; i++) {
        points = text("%s%s", points, xyz("Point", corners[i]));
    }
    return face(text("<FaceBound><Bound><Loop><Polygon>%s</Polygon></Loop></Bound>"
                     "<Orientation>true</Orientation></FaceBound>",
                     points),
                surface);
}

const char *unbounded_face(const char *surface) {
    return face("", surface);
}

const char *box_side(point low, point high, unsigned side) {
    /* A corner's bits 0, 1 and 2 choose the high x, y and z. */
    static const unsigned loops[SIDE_COUNT][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                                  {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    point corners[4];
    for (size_t i = 0; i < 4; i++) {
        const unsigned bits = loops[side][i];
        corners[i] = (point){bits & 1U ? high.x : low.x, bits & 2U ? high.y : low.y,
                             bits & 4U ? high.z : low.z};
    }
    return polygon_face(corners, 4, NULL);
}

const char *box_sides(point low, point high, unsigned count) {
    const char *faces = "";
    for (unsigned side = 0; side < count; side++) {
        faces = text("%s%s", faces, box_side(low, high, side));
    }
    return faces;
}

const char *solid(const char *faces) {
    return text("<SolidModel><Outer><Shell><CfsFaces>%s</CfsFaces></Shell></Outer></SolidModel>",
                faces);
}

const char *sheet(const char *faces) {
    return text("<OpenShell><CfsFaces>%s</CfsFaces></OpenShell>", faces);
}

const char *shape(const char *items) {
    return text("<ExplicitShapeRepresentation>%s</ExplicitShapeRepresentation>", items);
}

const char *box(double x, double y, double z) {
    return shape(solid(box_sides((point){0}, (point){x, y, z}, SIDE_COUNT)));
}

const char *box_with_top(const char *top) {
    return shape(solid(text("%s%s", box_sides((point){0}, (point){10, 20, 30}, TOP), top)));
}

const char *loose_box(double lift) {
    const char *sheets = "";
    for (unsigned side = 0; side < SIDE_COUNT; side++) {
        const point high = {10, 20, side == TOP ? 30 + lift : 30};
        sheets = text("%s%s", sheets, sheet(box_side((point){0}, high, side)));
    }
    return shape(sheets);
}

const char *crossed_loop(void) {
    const point corners[] = {{-20, -10, 0}, {10, 5, 0}, {10, -5, 0}, {-20, 10, 0}};
    return shape(sheet(polygon_face(corners, 4, NULL)));
}

const char *wall(const point *poles, size_t count, size_t degree, const double *weights) {
    const char *net = "";
    const char *net_weights = "";
    for (size_t i = 0; i < count; i++) {
        const double weight = weights ? weights[i] : 1;
        net = text("%s %.17g %.17g 0 %.17g %.17g 10", net, poles[i].x, poles[i].y, poles[i].x,
                   poles[i].y);
        net_weights = text("%s %.17g %.17g", net_weights, weight, weight);
    }
    const size_t spans = (count - 1) / degree;
    const char *knots = "";
    const char *multiplicities = "";
    for (size_t i = 0; i <= spans; i++) {
        knots = text("%s %zu", knots, i);
        multiplicities = text("%s %zu", multiplicities, i % spans == 0 ? degree + 1 : degree);
    }
    return shape(sheet(unbounded_face(
        text("<BSplineSurface><UDegree>%zu</UDegree>"
             "<VDegree>1</VDegree><UCount>%zu</UCount><VCount>2</VCount>"
             "<ControlPointsList>%s</ControlPointsList><WeightsData>%s</WeightsData>"
             "<UMultiplicities>%s</UMultiplicities><VMultiplicities>2 2</VMultiplicities>"
             "<UKnots>%s</UKnots><VKnots>0 1</VKnots>"
             "</BSplineSurface>",
             degree, count, net, net_weights, multiplicities, knots))));
}

const char *bent_wall(double degrees) {
    const double angle = degrees * M_PI / 180;
    const point poles[] = {{-10, 0, 0}, {0, 0, 0}, {10 * cos(angle), 10 * sin(angle), 0}};
    return wall(poles, 3, 1, NULL);
}

/* These are the poles of y = 5 (x / 12)^2. */
const char *parabolic_wall(void) {
    point poles[13];
    for (int i = 0; i < 13; i++) {
        poles[i] = (point){i, 5.0 * i * (i - 1) / 132, 0};
    }
    return wall(poles, 13, 12, NULL);
}

const char *block_with(const char *features) {
    return text("<ProceduralShapeRepresentation><BaseShape kind='block'>%s<Length>40</Length>"
                "<Width>100</Width><Height>60</Height></BaseShape>%s"
                "</ProceduralShapeRepresentation>",
                axes("Placement", (point){50, 30, 0}, (point){0, 0, 1}, (point){1, 0, 0}),
                features);
}

const char *bar_with(const char *features) {
    return text("<ProceduralShapeRepresentation><BaseShape kind='cylinder'><Length>100</Length>"
                "<Diameter>40</Diameter></BaseShape>%s</ProceduralShapeRepresentation>",
                features);
}

const char *feature(const char *id, const char *kind, const char *parameters) {
    return text("<Feature id='%s' kind='%s'>%s</Feature>", id, kind, parameters);
}

const char *downward(double x, double y, double z) {
    return axes("Placement", (point){x, y, z}, (point){0, 0, -1}, (point){1, 0, 0});
}

const char *blended_edge(point on_edge) {
    return text("<BlendedEdges><BlendedEdge>%s</BlendedEdge></BlendedEdges>",
                xyz("Location", on_edge));
}
