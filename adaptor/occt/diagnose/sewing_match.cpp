// Finds where one edge runs along another.
#include <algorithm>

#include "adaptor/occt/diagnose/sewing.hpp"

namespace wsc::diagnose {
namespace {

class Comparison {
public:
    Comparison(const SampledPart &sampled, const EdgeRange &first, const EdgeRange &second,
               double max_distance)
        : sampled_(sampled), first_(first), second_(second), a_(sampled.edges[first.edge]),
          b_(sampled.edges[second.edge]),
          max_distance_(std::min(
              {max_distance, length_of(sampled, first) / 2, length_of(sampled, second) / 2})) {}

    // An overlap can only begin or end at a corner of one of the two.
    void add_matches(std::vector<Match> &matches) const {
        std::vector<double> cuts = corners(a_, first_);
        for (const double corner : corners(b_, second_)) {
            if (const auto projection = project_on_edge(a_, first_.from, first_.to,
                                                        point_at(b_, corner), max_distance_)) {
                cuts.push_back(projection->position);
            }
        }
        std::sort(cuts.begin(), cuts.end());
        for (size_t i = 0; i + 1 < cuts.size(); i++) {
            // Edges that lie end to end may overlap a little, which does not make them a match.
            const EdgeRange piece{first_.edge, cuts[i], cuts[i + 1]};
            const double length =
                piece.to - piece.from > WSC_PARAMETER_ROUNDING ? length_of(sampled_, piece) : 0;
            const auto match = length > max_distance_ ? follow(piece, length) : std::nullopt;
            if (match && length_of(sampled_, match->second) > 0.8 * length) {
                matches.push_back(*match);
            }
        }
    }

private:
    static std::vector<double> corners(const Edge &edge, const EdgeRange &range) {
        constexpr double sharp = 0.6; // as a cosine
        std::vector<double> positions{range.from, range.to};
        for (auto i = static_cast<size_t>(range.from) + 1; static_cast<double>(i) < range.to; i++) {
            const wsc_vec3 before = vec3_subtract(edge.samples[i], edge.samples[i - 1]);
            const wsc_vec3 after = vec3_subtract(edge.samples[i + 1], edge.samples[i]);
            if (vec3_dot(before, after) < sharp * vec3_length(before) * vec3_length(after)) {
                positions.push_back(static_cast<double>(i));
            }
        }
        return positions;
    }

    // Walks from the middle to both ends, so that the projections never jump a closed edge's seam.
    std::optional<Match> follow(const EdgeRange &piece, double length) const {
        const double middle = piece.at(0.5);
        const auto anchor =
            project_on_edge(b_, second_.from, second_.to, point_at(a_, middle), max_distance_);
        if (!anchor) {
            return {};
        }
        const bool opposed = vec3_dot(tangent_at(a_, middle), tangent_at(b_, anchor->position)) < 0;
        Match match{piece, second_, opposed, anchor->distance, middle, length};
        const double detail =
            std::max(piece.to - piece.from, std::min(second_.to - second_.from, 32.0));
        const int probes = 3 + static_cast<int>(detail / 2);
        for (const int way : {-1, 1}) {
            const bool rising = (way > 0) != opposed;
            double reached = anchor->position;
            for (int i = 1; i <= probes; i++) {
                const double position = piece.at(0.5 + 0.5 * way * i / probes);
                const auto projection = project_on_edge(b_, rising ? reached : second_.from,
                                                        rising ? second_.to : reached,
                                                        point_at(a_, position), max_distance_);
                if (!projection) {
                    return {};
                }
                reached = projection->position;
                note(match, position, projection->distance);
            }
            (rising ? match.second.to : match.second.from) = reached;
        }
        refine_gap(match, (piece.to - piece.from) / (2 * probes));
        return match.gap < max_distance_ ? std::optional(match) : std::nullopt;
    }

    static void note(Match &match, double position, double distance) {
        if (distance > match.gap) {
            match.gap = distance;
            match.gap_position = position;
        }
    }

    // Refines the widest probe to the nearby maximum of the gap.
    void refine_gap(Match &match, double step) const {
        for (int round = 0; round < 6 && match.gap > WSC_FIT_ACCURACY; round++) {
            step /= 2;
            for (const double next : {match.gap_position - step, match.gap_position + step}) {
                const double position = std::clamp(next, match.first.from, match.first.to);
                const auto projection = project_on_edge(b_, match.second.from, match.second.to,
                                                        point_at(a_, position), INFINITY);
                note(match, position, projection ? projection->distance : 0);
            }
        }
    }

    const SampledPart &sampled_;
    EdgeRange first_, second_;
    const Edge &a_, &b_;
    double max_distance_;
};

} // namespace

void add_matches(const SampledPart &sampled, const EdgeRange &first, const EdgeRange &second,
                 double max_distance, std::vector<Match> &matches) {
    Comparison(sampled, first, second, max_distance).add_matches(matches);
}

} // namespace wsc::diagnose
