// Finds where one edge runs along another.
#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/sewing.hpp"

namespace wsc::diagnose {
namespace {

class Comparison {
public:
    Comparison(const Survey &survey, const Stretch &first, const Stretch &second, double reach)
        : survey_(survey), first_(first), second_(second), a_(survey.edges[first.edge]),
          b_(survey.edges[second.edge]),
          reach_(std::min({reach, length_of(survey, first) / 2, length_of(survey, second) / 2})) {}

    // An overlap can only begin or end at a corner of one of the two.
    void add_matches(std::vector<Match> &matches) const {
        std::vector<double> cuts = corners(a_, first_);
        for (const double corner : corners(b_, second_)) {
            if (const auto foot =
                    foot_on(a_, first_.from, first_.to, point_at(b_, corner), reach_)) {
                cuts.push_back(foot->station);
            }
        }
        std::sort(cuts.begin(), cuts.end());
        for (size_t i = 0; i + 1 < cuts.size(); i++) {
            // Edges that lie end to end may overlap a little, and are no pair for that.
            const Stretch piece{first_.edge, cuts[i], cuts[i + 1]};
            const double length =
                piece.to - piece.from > WSC_PARAMETER_ROUNDING ? length_of(survey_, piece) : 0;
            const auto match = length > reach_ ? follow(piece, length) : std::nullopt;
            if (match && length_of(survey_, match->second) > 0.8 * length) {
                matches.push_back(*match);
            }
        }
    }

private:
    static std::vector<double> corners(const Edge &edge, const Stretch &stretch) {
        constexpr double sharp = 0.6; // as a cosine
        std::vector<double> stations{stretch.from, stretch.to};
        for (auto i = static_cast<size_t>(stretch.from) + 1; static_cast<double>(i) < stretch.to;
             i++) {
            const gp_Vec before(edge.samples[i - 1], edge.samples[i]);
            const gp_Vec after(edge.samples[i], edge.samples[i + 1]);
            if (before * after < sharp * before.Magnitude() * after.Magnitude()) {
                stations.push_back(static_cast<double>(i));
            }
        }
        return stations;
    }

    // Walks from the middle to both ends, so that the feet never jump a closed edge's seam.
    std::optional<Match> follow(const Stretch &piece, double length) const {
        const double middle = piece.at(0.5);
        const auto anchor = foot_on(b_, second_.from, second_.to, point_at(a_, middle), reach_);
        if (!anchor) {
            return {};
        }
        const bool opposed = tangent_at(a_, middle) * tangent_at(b_, anchor->station) < 0;
        Match match{piece, second_, opposed, anchor->distance, middle, length};
        const double detail =
            std::max(piece.to - piece.from, std::min(second_.to - second_.from, 32.0));
        const int probes = 3 + static_cast<int>(detail / 2);
        for (const int way : {-1, 1}) {
            const bool rising = (way > 0) != opposed;
            double reached = anchor->station;
            for (int i = 1; i <= probes; i++) {
                const double station = piece.at(0.5 + 0.5 * way * i / probes);
                const auto foot =
                    foot_on(b_, rising ? reached : second_.from, rising ? second_.to : reached,
                            point_at(a_, station), reach_);
                if (!foot) {
                    return {};
                }
                reached = foot->station;
                note(match, station, foot->distance);
            }
            (rising ? match.second.to : match.second.from) = reached;
        }
        climb(match, (piece.to - piece.from) / (2 * probes));
        return match.gap < reach_ ? std::optional(match) : std::nullopt;
    }

    static void note(Match &match, double station, double distance) {
        if (distance > match.gap) {
            match.gap = distance;
            match.gap_station = station;
        }
    }

    // From the widest probe to the widest place near it.
    void climb(Match &match, double step) const {
        for (int round = 0; round < 6 && match.gap > WSC_FIT_ACCURACY; round++) {
            step /= 2;
            for (const double next : {match.gap_station - step, match.gap_station + step}) {
                const double station = std::clamp(next, match.first.from, match.first.to);
                const auto foot = foot_on(b_, match.second.from, match.second.to,
                                          point_at(a_, station), INFINITY);
                note(match, station, foot ? foot->distance : 0);
            }
        }
    }

    const Survey &survey_;
    Stretch first_, second_;
    const Edge &a_, &b_;
    double reach_;
};

} // namespace

void add_matches(const Survey &survey, const Stretch &first, const Stretch &second, double reach,
                 std::vector<Match> &matches) {
    Comparison(survey, first, second, reach).add_matches(matches);
}

} // namespace wsc::diagnose
