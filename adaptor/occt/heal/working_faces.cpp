#include "adaptor/occt/heal/working_faces.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

namespace wsc::heal::solid_repair {
namespace {

Handle(Standard_Transient) geometry_of(const TopoDS_Shape &shape) {
    TopLoc_Location location;
    double first = 0;
    double last = 0;
    if (shape.ShapeType() == TopAbs_FACE) {
        return BRep_Tool::Surface(TopoDS::Face(shape), location).get();
    }
    return BRep_Tool::Curve(TopoDS::Edge(shape), location, first, last).get();
}

} // namespace

void History::set(const TopoDS_Shape &shape, const TopoDS_Shape &source) {
    if (const Geometry geometry = geometry_of(shape)) {
        sources_[geometry.get()] = {geometry, source};
    }
}

TopoDS_Shape History::source_of(const TopoDS_Shape &shape) const {
    const auto found = sources_.find(geometry_of(shape).get());
    return found == sources_.end() ? TopoDS_Shape() : found->second.second;
}

Shapes WorkingFaces::sources_of(const Shapes &shapes) const {
    Shapes sources;
    TopTools_MapOfShape seen;
    for (const TopoDS_Shape &shape : shapes) {
        const TopoDS_Shape source = history->source_of(shape);
        if (!source.IsNull() && seen.Add(source)) {
            sources.push_back(source);
        }
    }
    return sources;
}

void WorkingFaces::note(const char *kind, const Shapes &shapes, const std::string &message,
                        double moved) {
    changes.push_back({kind, sources_of(shapes), message, moved});
}

void WorkingFaces::leave(const char *kind, const Shapes &shapes, const std::string &message) {
    unrepaired.push_back({kind, sources_of(shapes), message});
}

TopoDS_Shape compound_of(const Shapes &shapes) {
    const BRep_Builder builder;
    TopoDS_Compound compound;
    builder.MakeCompound(compound);
    for (const TopoDS_Shape &shape : shapes) {
        builder.Add(compound, shape);
    }
    return compound;
}

Bnd_Box box_of(const TopoDS_Shape &shape) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    return box;
}

double area_of(const TopoDS_Shape &shape) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(shape, properties);
    return properties.Mass();
}

double length_of(const TopoDS_Shape &shape) {
    GProp_GProps properties;
    BRepGProp::LinearProperties(shape, properties);
    return properties.Mass();
}

std::string counted(size_t count, const std::string &noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

bool has_curve(const TopoDS_Shape &edge) {
    return !BRep_Tool::Degenerated(TopoDS::Edge(edge)) && geometry_of(edge);
}

AncestorMap faces_by_edge(const Shapes &faces) {
    AncestorMap ancestors;
    for (const TopoDS_Shape &face : faces) {
        for (const TopoDS_Shape &edge : all_of(face, TopAbs_EDGE)) {
            if (is_boundary(edge) && !BRep_Tool::Degenerated(TopoDS::Edge(edge))) {
                ancestors(ancestors.Add(edge, TopTools_ListOfShape())).Append(face);
            }
        }
    }
    return ancestors;
}

Shapes free_edges(const Shapes &faces) {
    const AncestorMap ancestors = faces_by_edge(faces);
    Shapes edges;
    for (int i = 1; i <= ancestors.Extent(); i++) {
        if (ancestors(i).Extent() == 1) {
            edges.push_back(ancestors.FindKey(i));
        }
    }
    return edges;
}

std::vector<gp_Pnt> points_along(const TopoDS_Shape &edge, int count) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    const double step = (curve.LastParameter() - curve.FirstParameter()) / (count - 1);
    std::vector<gp_Pnt> points;
    points.reserve(static_cast<size_t>(count));
    for (int i = 0; i < count; i++) {
        points.push_back(curve.Value(curve.FirstParameter() + i * step));
    }
    return points;
}

double distance_to(const TopoDS_Shape &edge, const gp_Pnt &point) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    gp_Pnt projection;
    double at = 0;
    const double distance =
        ShapeAnalysis_Curve().Project(curve, point, Precision::Confusion(), projection, at, false);
    if (curve.FirstParameter() <= at && at <= curve.LastParameter()) {
        return distance;
    }
    return std::min(point.Distance(curve.Value(curve.FirstParameter())),
                    point.Distance(curve.Value(curve.LastParameter())));
}

} // namespace wsc::heal::solid_repair
