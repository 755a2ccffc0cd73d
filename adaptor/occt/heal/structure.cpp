#include "adaptor/occt/heal/structure.hpp"

#include <algorithm>
#include <deque>

#include "adaptor/occt/repair.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/to_model/product.hpp"

namespace wsc::heal {
namespace {

// A few lines of a file can place a part more often than there is memory for.
constexpr double most_placed_faces = 500000;

// A part of the healed assembly tree, without its duplicates. An empty part has no node.
struct PartNode {
    const wsc_part *source;
    std::vector<Body> bodies{};
    std::vector<std::pair<const wsc_occurrence *, const PartNode *>> uses{};
    double placed_faces = 0; // a body without faces counts as one
    wsc_mass_properties own{}, placed{};
};

// The ids of occurrences, from some assembly down, and last that of a solid or a face.
using DuplicatePath = std::vector<std::string_view>;

class PartTreeMaker {
public:
    PartTreeMaker(const ChangeLog &change_log, const wsc_diagnosis &found,
                  const HealedParts &healed)
        : change_log_(change_log), healed_(healed) {
        for (const auto &[part, bodies] : healed) {
            for (size_t i = 0; i < part->occurrence_count; i++) {
                placed_by_[part->occurrences[i].entity.id] = part->occurrences[i].part;
            }
        }
        for (const wsc_check check : {WSC_CHECK_DUPLICATE_SOLID, WSC_CHECK_DUPLICATE_FACE}) {
            const wsc_check_result &result = found.results[check];
            for (size_t i = 0; i < result.finding_count; i++) {
                if (result.findings[i].is_placed &&
                    !change_log.healing().plan.skips[WSC_STEP_REMOVE_CLUTTER]) {
                    note_duplicate(result.findings[i]);
                }
            }
        }
    }

    // `duplicates` are the bodies within the part that repeat others in the assemblies above it.
    const PartNode *node(const wsc_part *part, const std::set<DuplicatePath> &duplicates,
                         const IdList &path) {
        const auto [entry, is_new] = known_.try_emplace({part, duplicates});
        if (!is_new) {
            return entry->second;
        }
        PartNode made{part};
        add_bodies(made, duplicates, path);
        made.placed = made.own;
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_occurrence &use = part->occurrences[i];
            std::set<DuplicatePath> below = duplicates_[use.entity.id];
            for (auto each = duplicates.lower_bound({use.entity.id});
                 each != duplicates.end() && each->front() == use.entity.id; ++each) {
                below.emplace(each->begin() + 1, each->end());
            }
            IdList deeper = duplicates.empty() ? IdList() : path;
            deeper.push_back(use.entity.id);
            if (const PartNode *inner = node(use.part, below, deeper)) {
                made.uses.emplace_back(&use, inner);
                made.placed_faces += inner->placed_faces;
                wsc_add_mass_properties(&made.placed, inner->placed, 1, use.transform.scale);
            }
        }
        if (made.placed_faces > 0) {
            entry->second = &nodes_.emplace_back(std::move(made));
        }
        return entry->second;
    }

    // Each node comes after the nodes that it uses.
    const std::deque<PartNode> &nodes() const {
        return nodes_;
    }

private:
    // The finding names the copy, maybe the original, and then the occurrences down to each.
    void note_duplicate(const wsc_finding &finding) {
        DuplicatePath path;
        for (size_t i = 1; i < finding.id_count; i++) {
            if (const auto placed = placed_by_.find(finding.ids[i]); placed != placed_by_.end()) {
                path.emplace_back(finding.ids[i]);
                if (placed->second == finding.part) {
                    path.emplace_back(finding.ids[0]);
                    duplicates_[path[0]].emplace(path.begin() + 1, path.end());
                    return;
                }
            }
        }
    }

    void add_bodies(PartNode &made, const std::set<DuplicatePath> &duplicates, const IdList &path) {
        const PartBodies &bodies = healed_.at(made.source);
        const auto is_duplicate = [&](const char *id) { return duplicates.count({id}) > 0; };
        for (const auto *list : {&bodies.solids, &bodies.sheets, &bodies.wires}) {
            for (const PartBody &each : *list) {
                IdList ids = each.sources;
                if (ids.empty() || !std::all_of(ids.begin(), ids.end(), is_duplicate)) {
                    made.bodies.push_back(each.body);
                    wsc_add_mass_properties(
                        &made.own, change_log_.measurements().mass_properties(each.body.shape), 1,
                        1);
                    made.placed_faces += std::max(
                        1., static_cast<double>(all_of(each.body.shape, TopAbs_FACE).size()));
                    continue;
                }
                ids.insert(ids.end(), path.begin(), path.end());
                change_log_.record(
                    WSC_HEAL_CHANGE, WSC_STEP_REMOVE_CLUTTER, made.source, "duplicate_removed", ids,
                    "These occurrences put a body where the same one already is. That "
                    "copy was removed.");
            }
        }
    }

    const ChangeLog &change_log_;
    const HealedParts &healed_;
    std::map<std::string_view, const wsc_part *> placed_by_;         // by occurrence
    std::map<std::string_view, std::set<DuplicatePath>> duplicates_; // below each occurrence
    std::map<std::pair<const wsc_part *, std::set<DuplicatePath>>, const PartNode *> known_;
    std::deque<PartNode> nodes_;
};

class PartMaker {
public:
    explicit PartMaker(wsc_kernel &kernel) : kernel_(kernel), converter_(kernel, false) {
        kernel.ids = Ids(kernel.model); // so that the healed entities keep the source's numbers
    }

    wsc_part *part_of(const wsc_part &source, const std::vector<Body> &bodies) {
        wsc_part *part = WSC_NEW_ENTITY(kernel_.model, wsc_part);
        part->entity = {source.entity.id, source.entity.name, source.entity.colour,
                        part->entity.index};
        part->part_number = source.part_number;
        part->revision = source.revision;
        part->description = source.description;
        part->material = source.material;
        part->uncertainty = uncertainty_of(bodies);
        for (const Body &body : bodies) {
            converter_.add(part, body, {true, false});
        }
        return part;
    }

    wsc_part *one_part(const PartNode &root) {
        std::vector<Body> bodies;
        place(root, wsc_transform_identity(), {}, bodies);
        return part_of(*root.source, bodies);
    }

    wsc_part *assembly(const PartNode &node) {
        wsc_part *&part = assemblies_[&node];
        if (!part) {
            part = part_of(*node.source, node.bodies);
            for (const auto &[use, inner] : node.uses) {
                wsc_entity &made =
                    wsc_part_add_occurrence(kernel_.model, part, assembly(*inner), use->transform)
                        ->entity;
                made = {use->entity.id, use->entity.name, use->entity.colour, made.index};
            }
        }
        return part;
    }

private:
    void place(const PartNode &node, const wsc_transform &where, const Label &appearance,
               std::vector<Body> &bodies) {
        const gp_Trsf placement = wsc_transform_is_identity(&where) ? gp_Trsf() : to_kernel(where);
        for (const Body &body : node.bodies) {
            bodies.push_back({transformed(kernel_.labels, body.shape, placement),
                              body.label.inheriting_from(appearance)});
        }
        for (const auto &[use, inner] : node.uses) {
            place(*inner, wsc_transform_compose(&where, &use->transform),
                  appearance_of(use->entity)
                      .inheriting_from(appearance_of(use->part->entity))
                      .inheriting_from(appearance),
                  bodies);
        }
    }

    static Label appearance_of(const wsc_entity &entity) {
        Label label;
        label.name = entity.name && *entity.name != '\0' ? entity.name : nullptr;
        label.colour = entity.colour;
        return label;
    }

    wsc_kernel &kernel_;
    ItemConverter converter_;
    std::map<const PartNode *, wsc_part *> assemblies_;
};

void add_healed_part(wsc_healing &healing, const wsc_healed_part &part) {
    *WSC_APPEND(&healing.model->arena, healing.parts, healing.part_count) = part;
}

void split_into_parts(wsc_healing &healing, const std::deque<PartNode> &nodes, PartMaker &maker) {
    std::map<const PartNode *, double> copies{{&nodes.back(), 1}};
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
        for (const auto &[use, inner] : node->uses) {
            copies[inner] += copies[&*node];
        }
    }
    for (const PartNode &node : nodes) {
        if (!node.bodies.empty()) {
            add_healed_part(healing,
                            {maker.part_of(*node.source, node.bodies), node.own, copies[&node]});
        }
    }
}

} // namespace

bool build_structure(const ChangeLog &change_log, const wsc_diagnosis &found,
                     const HealedParts &healed, wsc_fault *fault) {
    wsc_healing &healing = change_log.healing();
    const wsc_heal_structure structure = healing.plan.structure;
    PartTreeMaker tree(change_log, found, healed);
    const PartNode *root = tree.node(healing.model->root, {}, {});
    if (!root) {
        return wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE,
                        "The file has no solid, face, curve or point that can be healed. Export it "
                        "with its B-rep geometry.");
    }
    const bool flattens = structure == WSC_STRUCTURE_ONE_PART && !root->uses.empty();
    if (flattens && root->placed_faces > most_placed_faces) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "As one part the assembly would have %.0f faces, and %.0f is the most. Ask "
                        "for the Structure assembly or split.",
                        root->placed_faces, most_placed_faces);
    }
    PartMaker maker(change_log.kernel());
    if (structure == WSC_STRUCTURE_SPLIT) {
        split_into_parts(healing, tree.nodes(), maker);
    } else {
        add_healed_part(
            healing, {flattens ? maker.one_part(*root) : maker.assembly(*root), root->placed, 1});
    }
    if (structure != WSC_STRUCTURE_ASSEMBLY && !root->uses.empty()) {
        IdList ids;
        for (const PartNode &node : tree.nodes()) {
            for (const auto &[use, inner] : node.uses) {
                ids.push_back(use->entity.id);
            }
        }
        change_log.record(WSC_HEAL_CHANGE, WSC_STEP_ONE_PART, root->source,
                          flattens ? "assembly_flattened" : "assembly_split", ids,
                          flattens
                              ? "Every occurrence became bodies of one part, in the coordinates of "
                                "the whole."
                              : "Each part became a file, in its own coordinates.");
    }
    return true;
}

} // namespace wsc::heal
