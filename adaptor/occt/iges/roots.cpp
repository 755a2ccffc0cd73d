#include "adaptor/occt/iges/roots.hpp"

#include <IGESBasic_SingleParent.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESData_UndefinedEntity.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <IGESSolid_VertexList.hxx>
#include <IGESToBRep.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>

namespace wsc {
namespace {

// Views, fonts, colours, properties and the like, which hold no geometry of their own.
bool is_non_geometric(const IgesEntity &entity) {
    const int type = entity->TypeNumber();
    const bool is_definition = type >= 302 && type <= 322 && type != 308 && type != 320;
    return !is_readable(entity) &&
           (type == 0 || type == 123 || type == 124 || is_definition || type == 402 ||
            type == 404 || type == 406 || type == 410 || type == 422);
}

const char *kind_of(int type) {
    if (type == 106 || (type >= 202 && type <= 230)) {
        return "annotation";
    }
    if (type >= 150 && type <= 182) {
        return "constructive solid";
    }
    if (type == 134 || type == 136 || type == 138 || type == 146 || type == 148) {
        return "finite element data";
    }
    return type == 412 || type == 414 ? "array of subfigures" : "unsupported";
}

bool names_an_edge(const IGESSolid_Loop &loop, int use) {
    const auto edges = Handle(IGESSolid_EdgeList)::DownCast(loop.Edge(use));
    const auto vertices = Handle(IGESSolid_VertexList)::DownCast(loop.Edge(use));
    const int count = edges ? edges->NbEdges() : (vertices ? vertices->NbVertices() : 0);
    return loop.EdgeType(use) == (edges ? 0 : 1) && loop.ListIndex(use) >= 1 &&
           loop.ListIndex(use) <= count;
}

// The kernel follows the references within a solid without checking for null.
bool lacks_a_part(const IGESData_IGESEntity *entity) {
    const auto any_null = [](int count, const auto &part) {
        for (int i = 1; i <= count; i++) {
            if (part(i).IsNull()) {
                return true;
            }
        }
        return false;
    };
    if (const auto *edges = dynamic_cast<const IGESSolid_EdgeList *>(entity)) {
        const auto curve = [&](int i) {
            return IGESToBRep::IsTopoCurve(edges->Curve(i)) ? edges->Curve(i) : IgesEntity();
        };
        return any_null(edges->NbEdges(), curve) ||
               any_null(edges->NbEdges(), [&](int i) { return edges->StartVertexList(i); }) ||
               any_null(edges->NbEdges(), [&](int i) { return edges->EndVertexList(i); });
    }
    if (const auto *loop = dynamic_cast<const IGESSolid_Loop *>(entity)) {
        return any_null(loop->NbEdges(), [&](int i) {
            return names_an_edge(*loop, i) ? loop->Edge(i) : IgesEntity();
        });
    }
    if (const auto *family = dynamic_cast<const IGESBasic_SingleParent *>(entity)) {
        return family->SingleParent().IsNull() ||
               (family->SingleParent()->TypeNumber() == 108 &&
                any_null(family->NbChildren(), [&](int i) { return family->Child(i); }));
    }
    if (const auto *face = dynamic_cast<const IGESSolid_Face *>(entity)) {
        return face->Surface().IsNull() ||
               any_null(face->NbLoops(), [&](int i) { return face->Loop(i); });
    }
    if (const auto *shell = dynamic_cast<const IGESSolid_Shell *>(entity)) {
        return any_null(shell->NbFaces(), [&](int i) { return shell->Face(i); });
    }
    const auto *solid = dynamic_cast<const IGESSolid_ManifoldSolid *>(entity);
    return solid && (solid->Shell().IsNull() ||
                     any_null(solid->NbVoidShells(), [&](int i) { return solid->VoidShell(i); }));
}

class RootSearch {
public:
    RootSearch(const IgesFile &file, const wsc_model *model)
        : max_depth(4 * std::max(64, wsc_max_assembly_depth(model))), file_(file),
          count_(file.entities()->NbEntities()), nodes_(static_cast<size_t>(count_) + 1) {
        const Interface_Graph graph(file.entities(), IGESSelect_WorkLibrary::DefineProtocol(),
                                    false);
        for (int i = 1; i <= count_; i++) {
            const IgesEntity entity = file.entities()->Entity(i);
            const bool holds = lacks_a_part(entity.get()) || !is_non_geometric(entity);
            for (auto each = graph.Shareds(entity); each.More(); each.Next()) {
                const int number = file.entities()->Number(each.Value());
                node(number).mentioned = true;
                node(number).held = node(number).held || holds;
                if (number > 0 && (holds || entity->TypeNumber() == 124)) {
                    node(i).parts.push_back(number);
                }
            }
        }
    }

    bool run(wsc_model *model, std::vector<IgesEntity> &roots, wsc_fault *fault) {
        for (int i = 1; i <= count_; i++) {
            const IgesEntity entity = file_.entities()->Entity(i);
            if (!is_acyclic(i, 0)) {
                return wsc_fail_at(
                    fault, WSC_FAULT_MALFORMED_FILE, file_.place(entity),
                    "An entity is defined in terms of itself, or more than %d levels "
                    "deep. Export the file again.",
                    max_depth);
            }
            if (lacks_a_part(entity.get())) {
                return wsc_fail_at(fault, WSC_FAULT_MALFORMED_FILE, file_.place(entity),
                                   "An entity of type %d refers to one that is missing, damaged or "
                                   "of the wrong type. Export the file again.",
                                   entity->TypeNumber());
            }
            if (is_non_geometric(entity) && entity->TypeNumber() != 124) {
                continue;
            }
            if (file_.entities()->IsErrorEntity(i)) {
                wsc_warn(model, WSC_WARNING_ENTITY_MALFORMED, file_.place(entity),
                         "An entity of type %d has missing or wrong parameters.",
                         entity->TypeNumber());
            }
            if (node(i).held || entity->TypeNumber() == 124) {
                continue;
            }
            // What only a view or a drawing mentions is still part of the model, unless it is
            // marked dependent.
            const bool dependent = (entity->SubordinateStatus() & 1) != 0;
            if (is_readable(entity) && !(node(i).mentioned && dependent)) {
                roots.push_back(entity);
            } else {
                warn_unread(file_, model, entity);
            }
        }
        return true;
    }

private:
    const int max_depth;

    struct Node {
        std::vector<int> parts;
        bool mentioned = false, held = false;
        int height = 0; // once known
    };

    Node &node(int number) {
        return nodes_[static_cast<size_t>(number)];
    }

    // The kernel follows references without checking for cycles.
    bool is_acyclic(int number, int depth) {
        if (node(number).height == 0 && depth < max_depth) {
            int below = 0;
            for (const int part : node(number).parts) {
                if (!is_acyclic(part, depth + 1)) {
                    return false;
                }
                below = std::max(below, node(part).height);
            }
            node(number).height = below + 1;
        }
        return node(number).height > 0 && depth + node(number).height <= max_depth;
    }

    const IgesFile &file_;
    int count_;
    std::vector<Node> nodes_;
};

} // namespace

bool is_readable(const IgesEntity &entity) {
    if (entity.IsNull() || entity->IsKind(STANDARD_TYPE(IGESData_UndefinedEntity))) {
        return false;
    }
    const int type = entity->TypeNumber();
    const int form = entity->FormNumber();
    if (type == 106 && form >= 20 && form <= 40) { // centre lines, hatching and witness lines
        return false;
    }
    return IGESToBRep::IsCurveAndSurface(entity) || type == 184 || type == 308 || type == 408 ||
           type == 430 || (type == 402 && (form == 1 || form == 7 || form == 14 || form == 15));
}

bool find_roots(const IgesFile &file, wsc_model *model, std::vector<IgesEntity> &roots,
                wsc_fault *fault) {
    return RootSearch(file, model).run(model, roots, fault);
}

void warn_unread(const IgesFile &file, wsc_model *model, const IgesEntity &entity) {
    const int type = entity->TypeNumber();
    if (type == 416) {
        wsc_warn(model, WSC_WARNING_MISSING_FILE, file.place(entity),
                 "A reference to another file (type 416) is not followed. Export the model as one "
                 "file.");
    } else if (!is_non_geometric(entity)) {
        wsc_warn(model, WSC_WARNING_ENTITY_SKIPPED, file.place(entity),
                 "An entity of type %d (%s) is left out.", type,
                 is_readable(entity) ? "belongs to a view or a drawing" : kind_of(type));
    }
}

} // namespace wsc
