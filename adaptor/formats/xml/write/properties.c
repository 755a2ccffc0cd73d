#include "adaptor/formats/xml/write/properties.h"

void xml_properties(xml_output *out, const wsc_properties *properties) {
    XML_DOUBLE(out, "Volume", properties->volume);
    XML_DOUBLE(out, "Area", properties->area);
    if (properties->has_extent) {
        XML_XYZ(out, "Centroid", properties->centroid);
        XML_PUT(out, "<BoundingBox>");
        XML_XYZ(out, "Min", properties->min);
        XML_XYZ(out, "Max", properties->max);
        XML_PUT(out, "</BoundingBox>");
    }
    XML_COUNT(out, "SolidCount", properties->solid_count);
    XML_COUNT(out, "FaceCount", properties->face_count);
    if (properties->has_inertia) {
        XML_PUT(out, "<Inertia>");
        XML_DOUBLE(out, "Ixx", properties->ixx);
        XML_DOUBLE(out, "Iyy", properties->iyy);
        XML_DOUBLE(out, "Izz", properties->izz);
        XML_DOUBLE(out, "Ixy", properties->ixy);
        XML_DOUBLE(out, "Ixz", properties->ixz);
        XML_DOUBLE(out, "Iyz", properties->iyz);
        XML_PUT(out, "</Inertia>");
    }
}
