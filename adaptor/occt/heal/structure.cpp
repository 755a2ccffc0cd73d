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

// A part without its duplicates. One that holds nothing has no branch.
struct Branch {
    const wsc_part *source;
    std::vector<Body> bodies{};
    std::vector<std::pair<const wsc_occurrence *, const Branch *>> uses{};
    double placed_faces = 0; // a body without faces counts as one
    wsc_bulk own{}, placed{};
};

// The ids of occurrences, from some assembly down, and last that of a solid or a face.
using RepeatPath = std::vector<std::string_view>;

class BranchMaker {
public:
    BranchMaker(const Ledger &ledger, const wsc_diagnosis &found, const HealedParts &healed)
        : ledger_(ledger), healed_(healed) {
        for (const auto &[part, bodies] : healed) {
            for (size_t i = 0; i < part->occurrence_count; i++) {
                placed_by_[part->occurrences[i].entity.id] = part->occurrences[i].part;
            }
        }
        for (const wsc_check check : {WSC_CHECK_DUPLICATE_SOLID, WSC_CHECK_DUPLICATE_FACE}) {
            const wsc_check_result &result = found.results[check];
            for (size_t i = 0; i < result.finding_count; i++) {
                if (result.findings[i].is_placed &&
                    !ledger.healing().plan.skips[WSC_STEP_REMOVE_CLUTTER]) {
                    note_repeat(result.findings[i]);
                }
            }
        }
    }

    // `repeats` are those that assemblies above the part found within it.
    const Branch *branch(const wsc_part *part, const std::set<RepeatPath> &repeats,
                         const IdList &path) {
        const auto [entry, is_new] = known_.try_emplace({part, repeats});
        if (!is_new) {
            return entry->second;
        }
        Branch made{part};
        add_bodies(made, repeats, path);
        made.placed = made.own;
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_occurrence &use = part->occurrences[i];
            std::set<RepeatPath> below = repeats_[use.entity.id];
            for (auto each = repeats.lower_bound({use.entity.id});
                 each != repeats.end() && each->front() == use.entity.id; ++each) {
                below.emplace(each->begin() + 1, each->end());
            }
            IdList deeper = repeats.empty() ? IdList() : path;
            deeper.push_back(use.entity.id);
            if (const Branch *inner = branch(use.part, below, deeper)) {
                made.uses.emplace_back(&use, inner);
                made.placed_faces += inner->placed_faces;
                wsc_add_bulk(&made.placed, inner->placed, 1, use.transform.scale);
            }
        }
        if (made.placed_faces > 0) {
            entry->second = &branches_.emplace_back(std::move(made));
        }
        return entry->second;
    }

    // Each comes after those that it uses.
    const std::deque<Branch> &branches() const {
        return branches_;
    }

private:
    // The finding names the copy, maybe the original, and then the occurrences down to each.
    void note_repeat(const wsc_finding &finding) {
        RepeatPath path;
        for (size_t i = 1; i < finding.id_count; i++) {
            if (const auto placed = placed_by_.find(finding.ids[i]); placed != placed_by_.end()) {
                path.emplace_back(finding.ids[i]);
                if (placed->second == finding.part) {
                    path.emplace_back(finding.ids[0]);
                    repeats_[path[0]].emplace(path.begin() + 1, path.end());
                    return;
                }
            }
        }
    }

    void add_bodies(Branch &made, const std::set<RepeatPath> &repeats, const IdList &path) {
        const PartBodies &bodies = healed_.at(made.source);
        const auto is_repeat = [&](const char *id) { return repeats.count({id}) > 0; };
        for (const auto *list : {&bodies.solids, &bodies.sheets, &bodies.wires}) {
            for (const PartBody &each : *list) {
                IdList ids = each.sources;
                if (ids.empty() || !std::all_of(ids.begin(), ids.end(), is_repeat)) {
                    made.bodies.push_back(each.body);
                    wsc_add_bulk(&made.own, ledger_.assay().bulk(each.body.shape), 1, 1);
                    made.placed_faces += std::max(
                        1., static_cast<double>(all_of(each.body.shape, TopAbs_FACE).size()));
                    continue;
                }
                ids.insert(ids.end(), path.begin(), path.end());
                ledger_.enter(WSC_HEAL_CHANGE, WSC_STEP_REMOVE_CLUTTER, made.source,
                              "duplicate_removed", ids,
                              "These occurrences put a body where the same one already is. That "
                              "copy was removed.");
            }
        }
    }

    const Ledger &ledger_;
    const HealedParts &healed_;
    std::map<std::string_view, const wsc_part *> placed_by_;   // by occurrence
    std::map<std::string_view, std::set<RepeatPath>> repeats_; // below each occurrence
    std::map<std::pair<const wsc_part *, std::set<RepeatPath>>, const Branch *> known_;
    std::deque<Branch> branches_;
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

    wsc_part *one_part(const Branch &root) {
        std::vector<Body> bodies;
        place(root, wsc_transform_identity(), {}, bodies);
        return part_of(*root.source, bodies);
    }

    wsc_part *assembly(const Branch &branch) {
        wsc_part *&part = assemblies_[&branch];
        if (!part) {
            part = part_of(*branch.source, branch.bodies);
            for (const auto &[use, inner] : branch.uses) {
                wsc_entity &made =
                    wsc_part_add_occurrence(kernel_.model, part, assembly(*inner), use->transform)
                        ->entity;
                made = {use->entity.id, use->entity.name, use->entity.colour, made.index};
            }
        }
        return part;
    }

private:
    void place(const Branch &branch, const wsc_transform &where, const Label &dress,
               std::vector<Body> &bodies) {
        const gp_Trsf placement = wsc_transform_is_identity(&where) ? gp_Trsf() : to_kernel(where);
        for (const Body &body : branch.bodies) {
            bodies.push_back(
                {transformed(kernel_.labels, body.shape, placement), body.label.dressed_as(dress)});
        }
        for (const auto &[use, inner] : branch.uses) {
            place(*inner, wsc_transform_compose(&where, &use->transform),
                  dress_of(use->entity).dressed_as(dress_of(use->part->entity)).dressed_as(dress),
                  bodies);
        }
    }

    static Label dress_of(const wsc_entity &entity) {
        Label label;
        label.name = entity.name && *entity.name != '\0' ? entity.name : nullptr;
        label.colour = entity.colour;
        return label;
    }

    wsc_kernel &kernel_;
    ItemConverter converter_;
    std::map<const Branch *, wsc_part *> assemblies_;
};

void add_healed_part(wsc_healing &healing, const wsc_healed_part &part) {
    *WSC_APPEND(&healing.model->arena, healing.parts, healing.part_count) = part;
}

void split_into_parts(wsc_healing &healing, const std::deque<Branch> &branches, PartMaker &maker) {
    std::map<const Branch *, double> copies{{&branches.back(), 1}};
    for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
        for (const auto &[use, inner] : branch->uses) {
            copies[inner] += copies[&*branch];
        }
    }
    for (const Branch &branch : branches) {
        if (!branch.bodies.empty()) {
            add_healed_part(healing, {maker.part_of(*branch.source, branch.bodies), branch.own,
                                      copies[&branch]});
        }
    }
}

} // namespace

bool build_structure(const Ledger &ledger, const wsc_diagnosis &found, const HealedParts &healed,
                     wsc_fault *fault) {
    wsc_healing &healing = ledger.healing();
    const wsc_heal_structure structure = healing.plan.structure;
    BranchMaker tree(ledger, found, healed);
    const Branch *root = tree.branch(healing.model->root, {}, {});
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
    PartMaker maker(ledger.kernel());
    if (structure == WSC_STRUCTURE_SPLIT) {
        split_into_parts(healing, tree.branches(), maker);
    } else {
        add_healed_part(
            healing, {flattens ? maker.one_part(*root) : maker.assembly(*root), root->placed, 1});
    }
    if (structure != WSC_STRUCTURE_ASSEMBLY && !root->uses.empty()) {
        IdList ids;
        for (const Branch &branch : tree.branches()) {
            for (const auto &[use, inner] : branch.uses) {
                ids.push_back(use->entity.id);
            }
        }
        ledger.enter(WSC_HEAL_CHANGE, WSC_STEP_ONE_PART, root->source,
                     flattens ? "assembly_flattened" : "assembly_split", ids,
                     flattens ? "Every occurrence became bodies of one part, in the coordinates of "
                                "the whole."
                              : "Each part became a file, in its own coordinates.");
    }
    return true;
}

} // namespace wsc::heal
