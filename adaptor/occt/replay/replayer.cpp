#include "adaptor/occt/replay/replayer.hpp"

#include <BRepBndLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/occt/replay/blends.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/space.hpp"

namespace wsc::features {
namespace {

constexpr int deepest_group = 8;
constexpr size_t most_tools = 10000;
constexpr double in_pattern = 0.02;

gp_Pnt location_of(const wsc_feature &feature, int depth = 0) {
    if (feature.member_count > 0 && depth < deepest_group) {
        return location_of(*feature.members[0], depth + 1);
    }
    return feature.own.placement ? gp_Pnt(to_kernel(feature.own.placement->location)) : gp_Pnt();
}

void collect_members(const wsc_feature &group, std::set<const wsc_feature *> &members) {
    for (size_t i = 0; i < group.member_count; i++) {
        if (members.insert(group.members[i]).second) {
            collect_members(*group.members[i], members);
        }
    }
}

bool repeats(const wsc_feature &feature) {
    return wsc_is_pattern(&feature) && !wsc_is_listed_pattern(&feature);
}

bool is_identity(const gp_Trsf &move) {
    const wsc_transform map = to_model(move);
    return wsc_transform_is_identity(&map);
}

bool is_on_opening(const TopoDS_Shape &face, const std::vector<Tool> &tools, gp_Dir *out) {
    for (const Tool &tool : tools) {
        for (const gp_Pln &opening : tool.openings) {
            if (lies_in(face, opening)) {
                *out = opening.Axis().Direction();
                return true;
            }
        }
    }
    return false;
}

bool is_bounded(const std::vector<Tool> &tools) {
    return std::all_of(tools.begin(), tools.end(), [](const Tool &tool) { return tool.bounded; });
}

TopoDS_Shape union_of(const std::vector<Tool> &tools) {
    Shapes solids;
    for (const Tool &tool : tools) {
        solids.push_back(tool.solid);
    }
    return united(solids);
}

} // namespace

Shapes Replayer::Step::solids() const {
    Shapes all;
    for (size_t i = done; i < tools.size(); i++) {
        all.push_back(tools[i].solid);
    }
    return all;
}

Replayer::Replayer(wsc_kernel &kernel, const wsc_part &part, bool restores)
    : kernel_(kernel), procedure_(*part.procedure), restores_(restores) {
    for (const Body &body : kernel.bodies[&part]) {
        for (const TopoDS_Shape &solid : all_of(body.shape, TopAbs_SOLID)) {
            BRepBndLib::AddOptimal(solid, extent_, false);
        }
    }
}

bool Replayer::guard(const wsc_feature &feature, const std::function<void()> &work) {
    std::string why;
    const bool ran = attempt([&] {
        try {
            work();
        } catch (const Refusal &refusal) {
            why = refusal.what();
        }
    });
    if (ran && why.empty()) {
        return true;
    }
    outcomes_[&feature].refusal =
        ran ? why
            : "a geometric computation failed on its parameters. Check them against each other";
    first_failure_ = first_failure_ ? first_failure_ : &feature;
    return false;
}

void Replayer::warn(const wsc_feature &feature, const char *what) const {
    wsc_warn(kernel_.model, WSC_WARNING_FEATURE_DOUBTFUL, {feature.entity.id, feature.line},
             "%.64s %s.", feature.entity.id, what);
}

// The members of a listed pattern say where they are. The pattern's parameters only describe them.
void Replayer::warn_of_misplaced_members(const Definition &definition) const {
    const wsc_feature &pattern = definition.feature;
    const gp_Pnt first = location_of(pattern);
    const std::vector<gp_Trsf> moves = instances_of(definition, first);
    bool agrees = moves.size() == pattern.member_count;
    for (size_t i = 0; agrees && i < moves.size(); i++) {
        agrees =
            first.Transformed(moves[i]).Distance(location_of(*pattern.members[i])) < in_pattern;
    }
    if (!agrees) {
        warn(pattern, "does not describe its Members, which are built where they say. Move those "
                      "to change it");
    }
}

void Replayer::warn_of_unused(const Definition &definition) const {
    if (wsc_is_listed_pattern(&definition.feature)) {
        warn_of_misplaced_members(definition);
    }
    if (const std::string unused = definition.unused(); !unused.empty()) {
        const bool is_group = action_of(definition.feature) == Action::group;
        warn(definition.feature, ("has a " + unused + " that its kind makes no use of" +
                                  (is_group ? ": its Members have the sizes" : ""))
                                     .c_str());
    }
}

double Replayer::reach_for(const wsc_feature &feature) const {
    Bnd_Box box = workpiece_.is_empty() ? extent_ : workpiece_.box();
    box.Add(location_of(feature));
    const wsc_component *profile = feature.components[WSC_ROLE_PROFILE];
    if (profile && profile->placement) {
        box.Add(gp_Pnt(to_kernel(profile->placement->location)));
    }
    return 2 * std::sqrt(box.SquareExtent()) + 1;
}

TopoDS_Shape Replayer::given_shape(const wsc_feature &feature) const {
    const auto found = kernel_.transferred.find(&feature);
    if (found == kernel_.transferred.end()) {
        refuse("it has no sound Body%s", wsc_is_kind(&feature.own, WSC_KIND_REMOVAL_VOLUME)
                                             ? ", nor Faces that the explicit shape holds"
                                             : "");
    }
    return found->second;
}

void Replayer::plan_pattern(Step &step, const Definition &definition) {
    const std::vector<Tool> originals = std::move(step.tools);
    const std::vector<gp_Trsf> moves = instances_of(definition, location_of(definition.feature));
    if (originals.size() * moves.size() > most_tools) {
        refuse("it has more than %zu instances in all", most_tools);
    }
    step.tools.clear();
    step.done = displaced_.count(definition.feature.members[0]) > 0 ? 0 : originals.size();
    for (const gp_Trsf &move : moves) {
        for (Tool tool : originals) {
            tool.solid = moved(tool.solid, move);
            for (gp_Pln &opening : tool.openings) {
                opening.Transform(move);
            }
            step.tools.push_back(tool);
        }
    }
}

Replayer::Step Replayer::plan(const wsc_feature &feature, int depth) {
    Step step{&feature, action_of(feature)};
    const Definition definition(feature, reach_for(feature));
    const bool is_pattern = repeats(feature);
    if (step.action == Action::none) {
        return step;
    }
    if (step.action == Action::blend || depth > deepest_group) {
        refuse(step.action == Action::blend ? "a pattern cannot repeat a chamfer or a blend"
                                            : "it is among its own Members, or they nest too deep");
    }
    if (step.action == Action::group || is_pattern) {
        if (feature.member_count == 0) {
            refuse("it has no Members");
        }
        step.action = Action::none;
        for (size_t i = 0; i < feature.member_count; i++) {
            if (depth == 0 && !is_pattern && action_of(*feature.members[i]) == Action::blend) {
                continue;
            }
            const Step member = plan(*feature.members[i], depth + 1);
            if (member.action != Action::none && step.action != Action::none &&
                member.action != step.action) {
                refuse("some of its Members add material and some remove it");
            }
            step.action = member.action == Action::none ? step.action : member.action;
            step.tools.insert(step.tools.end(), member.tools.begin(), member.tools.end());
            if (step.tools.size() > most_tools) {
                refuse("it has more than %zu instances in all", most_tools);
            }
        }
        step.done = step.tools.size();
        if (is_pattern) {
            plan_pattern(step, definition);
        }
    } else if (definition.own().is(WSC_TRAIT_EXPLICIT_VOLUME)) {
        const TopoDS_Shape given = given_shape(feature);
        if (!feature.body && workpiece_.is_empty()) {
            refuse("its Faces bound a volume only together with a BaseShape");
        }
        step.tools = {{feature.body ? given : workpiece_.beyond(given)}};
    } else {
        step.tools = {tool_of(definition)};
    }
    if (depth == 0) {
        warn_of_unused(definition);
    }
    return step;
}

void Replayer::note_displaced() {
    for (size_t i = 0; i < procedure_.feature_count; i++) {
        const wsc_feature &feature = *procedure_.features[i];
        if (repeats(feature) && !feature.suppressed && feature.member_count > 0) {
            attempt([&] {
                const auto moves = instances_of(Definition(feature, 1), location_of(feature));
                if (moves.empty() || !is_identity(moves[0])) {
                    collect_members(feature, displaced_);
                }
            });
        }
    }
}

void Replayer::record(const Step &step, const Effect &effect) {
    const wsc_feature &feature = *step.feature;
    if (effect.pieces.empty() && step.done < step.tools.size()) {
        warn(feature,
             step.action == Action::add
                 ? "adds no material: it lies within the part"
                 : "removes no material: it lies outside the part, or points away from it");
    }
    if (effect.idle_tools > 0 && !effect.pieces.empty()) {
        warn(feature,
             wsc_arena_format(&kernel_.model->arena, "has %zu instances that remove no material",
                              effect.idle_tools));
    }
    const bool is_machined = step.action == Action::remove && feature.operation == WSC_BOOLEAN_NONE;
    for (const TopoDS_Shape &face : effect.faces) {
        if (gp_Dir out; is_machined && is_on_opening(face, step.tools, &out)) {
            open_points_.emplace_back(
                &feature, point_on(face).Location().Translated(gp_Vec(out) * 100 * negligible));
        }
    }
    if (!restores_) {
        return;
    }
    Outcome &outcome = outcomes_[&feature];
    outcome.net_volume = volume_of(compound_of(effect.pieces));
    outcome.machined_area = area_of(compound_of(effect.faces));
    if (is_bounded(step.tools) && !step.tools.empty() && step.action != Action::intersect) {
        outcome.solid = union_of(step.tools);
    } else {
        Shapes pieces = effect.pieces;
        for (size_t i = 0; step.done > 0 && i < feature.member_count; i++) {
            if (const TopoDS_Shape &solid = outcomes_[feature.members[i]].solid; !solid.IsNull()) {
                pieces.push_back(solid);
            }
        }
        outcome.solid = pieces.empty() ? TopoDS_Shape() : united(pieces);
    }
    if (step.done > 0) {
        outcome.machined_area.reset();
        groups_.push_back(&feature);
    }
}

// Removals that do not meet are one operation, so a thousand holes cost one Boolean.
void Replayer::remove_pending() {
    const std::vector<Step> steps = std::move(pending_);
    pending_.clear();
    std::vector<Bnd_Box> boxes;
    std::vector<size_t> rounds;
    std::map<size_t, std::vector<const Step *>> by_round;
    for (const Step &step : steps) {
        const Bnd_Box box = box_of(compound_of(step.solids()));
        size_t round = 0;
        for (size_t i = 0; i < boxes.size(); i++) {
            round = step.done == 0 && boxes[i].IsOut(box) ? round : std::max(round, rounds[i] + 1);
        }
        boxes.push_back(box);
        rounds.push_back(round);
        by_round[round].push_back(&step);
    }
    for (const auto &entry : by_round) {
        const std::vector<const Step *> &together = entry.second;
        std::vector<Shapes> tools;
        tools.reserve(together.size());
        for (const Step *step : together) {
            tools.push_back(step->solids());
        }
        std::vector<Effect> effects;
        if (together.size() > 1) {
            attempt([&] { effects = workpiece_.remove(tools); });
        }
        for (size_t i = 0; i < together.size(); i++) {
            guard(*together[i]->feature, [&] {
                record(*together[i],
                       effects.empty() ? workpiece_.remove({tools[i]})[0] : effects[i]);
            });
        }
    }
}

// Takes the run of chamfers and blends that starts at `first`, and returns where it ends.
size_t Replayer::blend(size_t first) {
    std::vector<const wsc_feature *> waiting;
    for (; first < procedure_.feature_count; first++) {
        const Action action = action_of(*procedure_.features[first]);
        if (action == Action::blend) {
            waiting.push_back(procedure_.features[first]);
        } else if (action != Action::none) {
            break;
        }
    }
    for (bool batched = true; !waiting.empty() && (restores_ || !first_failure_);) {
        workpiece_.unify();
        Blending blending(workpiece_.shape(), wsc_is_kind(&waiting[0]->own, WSC_KIND_CHAMFER),
                          !(restores_ && waiting[0]->recognized));
        std::vector<const wsc_feature *> taken;
        std::vector<const wsc_feature *> left;
        const auto work = [&] {
            for (const wsc_feature *feature : waiting) {
                const Definition definition(*feature, 0);
                const bool is_taken = blending.offer(definition, batched);
                (is_taken ? taken : left).push_back(feature);
                if (is_taken) {
                    warn_of_unused(definition);
                }
            }
            workpiece_.set(blending.build());
        };
        if (batched && !attempt(work)) {
            batched = false; // one at a time, to find the feature that fails
            continue;
        }
        if (!batched && !guard(*waiting[0], work)) {
            waiting.erase(waiting.begin());
            continue;
        }
        std::vector<Effect> effects;
        for (size_t i = 0; i < taken.size(); i++) {
            if (blending.location_error(i) > 0) {
                warn(*taken[i],
                     wsc_arena_format(&kernel_.model->arena,
                                      "is made on the nearest edge that fits it, %.4g mm "
                                      "from its Location",
                                      blending.location_error(i)));
            }
            guard(*taken[i], [&] {
                effects = restores_ && effects.empty() ? blending.effects() : effects;
                if (restores_ && effects[i].pieces.empty()) {
                    refuse("it shares its faces with another chamfer or round, whose solid holds "
                           "both");
                }
                record({taken[i], Action::blend}, restores_ ? effects[i] : Effect());
            });
        }
        waiting = left;
    }
    return first;
}

// With no stock there is nothing to cut from, so the box around the explicit shape stands in.
void Replayer::restore_alone(const wsc_feature &feature) {
    if (action_of(feature) == Action::blend) {
        refuse("a chamfer or a blend is made on the part at its turn, and there is no BaseShape");
    }
    const Step step = plan(feature, 0);
    if (step.tools.empty()) {
        return;
    }
    TopoDS_Shape solid = union_of(step.tools);
    if (is_bounded(step.tools)) {
        double area = 0;
        for (const TopoDS_Shape &face : all_of(solid, TopAbs_FACE)) {
            gp_Dir out;
            const bool is_open =
                is_on_opening(face, step.tools, &out) && point_on(face).Direction().Dot(out) > 0;
            area += is_open ? 0 : area_of(face);
        }
        outcomes_[&feature].machined_area = area;
    } else if (extent_.IsVoid()) {
        refuse("it is open, and there is no BaseShape to bound it");
    } else {
        extent_.SetGap(0);
        solid =
            common(solid, BRepPrimAPI_MakeBox(extent_.CornerMin(), extent_.CornerMax()).Shape());
        warn(feature, "is open and there is no BaseShape, so its solid ends at the box around the "
                      "part, and may hold more than it removes");
    }
    outcomes_[&feature].solid = solid;
}

void Replayer::apply(const wsc_feature &feature) {
    const Action action = action_of(feature);
    if (displaced_.count(&feature) > 0 || action == Action::group) {
        if (restores_) {
            const Step step = plan(feature, 0);
            if (!step.tools.empty() && is_bounded(step.tools)) {
                outcomes_[&feature].solid = union_of(step.tools);
            }
            if (action == Action::group) {
                groups_.push_back(&feature);
            }
        } else if (action == Action::group) {
            warn_of_unused(Definition(feature, 0));
        }
        return;
    }
    if (wsc_is_kind(&feature.own, WSC_KIND_REMOVAL_VOLUME) && !feature.body) {
        remove_pending();
    }
    Step step = plan(feature, 0);
    if (step.action == Action::remove) {
        pending_.push_back(std::move(step));
    } else if (step.action != Action::none) {
        remove_pending();
        record(step, step.action == Action::add ? workpiece_.add(step.solids())
                                                : workpiece_.intersect(step.solids()));
    }
}

void Replayer::finish() {
    remove_pending();
    workpiece_.unify();
    for (const auto &[feature, point] : open_points_) {
        // A recognised feature is open in the real part, and only what was not recognised covers
        // it.
        if (!(restores_ && feature->recognized) && holds(workpiece_.shape(), point)) {
            warn(*feature, "is not open where it should be: material covers its mouth, or an end "
                           "that goes through");
        }
    }
    Shapes solids;
    std::vector<Outcome *> measured;
    for (const wsc_feature *group : groups_) {
        Outcome &outcome = outcomes_[group];
        Shapes pieces;
        for (size_t i = 0; outcome.solid.IsNull() && i < group->member_count; i++) {
            if (const TopoDS_Shape &solid = outcomes_[group->members[i]].solid; !solid.IsNull()) {
                pieces.push_back(solid);
            }
        }
        if (!pieces.empty()) {
            guard(*group, [&] { outcome.solid = united(pieces); });
        }
        if (!outcome.solid.IsNull()) {
            solids.push_back(outcome.solid);
            measured.push_back(&outcome);
        }
    }
    attempt([&] {
        const auto areas =
            solids.empty() ? std::vector<double>() : workpiece_.contact_areas(solids);
        for (size_t i = 0; i < areas.size(); i++) {
            measured[i]->machined_area = areas[i];
        }
    });
}

void Replayer::run() {
    const wsc_feature *base = procedure_.base;
    if (base) {
        guard(*base, [&] {
            const Definition definition(*base, 0);
            workpiece_.set(definition.own().is(WSC_KIND_EXPLICIT) ? given_shape(*base)
                                                                  : stock_of(definition));
            outcomes_[base].solid = workpiece_.shape();
            warn_of_unused(definition);
        });
    }
    note_displaced();
    bool may_start = !base;
    for (size_t i = 0; i < procedure_.feature_count && (restores_ || !first_failure_);) {
        const wsc_feature &feature = *procedure_.features[i];
        const Action action = action_of(feature);
        const bool starts =
            may_start && action == Action::add && !wsc_is_kind(&feature.own, WSC_KIND_BOSS);
        may_start = may_start && action == Action::none;
        if (action == Action::blend && !workpiece_.is_empty()) {
            remove_pending();
            i = blend(i);
            continue;
        }
        guard(feature, [&] {
            if (!workpiece_.is_empty() || starts) {
                apply(feature);
            } else if (restores_) {
                restore_alone(feature);
            } else if (action != Action::none) {
                refuse("there is no material yet. Give the part a BaseShape, or start with an "
                       "extrusion or a revolution");
            }
        });
        i++;
    }
    if (!workpiece_.is_empty()) {
        finish();
    }
}

} // namespace wsc::features
