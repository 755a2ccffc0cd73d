// Faces that are turned against their loops or their neighbours, and shells that are inside out.
#include <map>

#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/shell.hpp"

namespace wsc::diagnose {
namespace {

constexpr wsc_check orientation_check = WSC_CHECK_INCONSISTENT_ORIENTATION;

// Two faces along an edge.
struct Link {
    size_t one, other;
    bool disagree;
};

class OrientationCheck {
public:
    OrientationCheck(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis)
        : sampled_(sampled), sewing_(sewing), diagnosis_(diagnosis), groups_(sampled.faces.size()),
          turned_(sampled.faces.size()), faults_(sampled.faces.size()) {}

    void run() {
        join_neighbours();
        mark_flipped_faces();
        for (size_t i = 0; i < sampled_.faces.size(); i++) {
            report_face(i);
        }
        std::vector<bool> is_open(sampled_.shells.size());
        for (const EdgeRange &range : sewing_.free) {
            is_open[sampled_.faces[use_of(sampled_, range).face].shell] = true;
        }
        for (size_t i = 0; i < sampled_.shells.size(); i++) {
            if (sampled_.shells[i].is_closed && !is_open[i]) {
                check_shell(sampled_.shells[i]);
            }
        }
    }

private:
    // How the use would run if its loop agreed with the face's normal.
    bool runs_forward(const EdgeUse &use) const {
        return has_face_on_left(*coedge_of(sampled_, use).brep) ==
               sampled_.faces[use.face].brep->is_outward;
    }

    std::vector<Link> links() const {
        std::vector<Link> links;
        const auto add = [&](const EdgeUse &one, const EdgeUse &other, bool opposed) {
            if (one.face != other.face) {
                links.push_back(
                    {one.face, other.face, (runs_forward(one) == runs_forward(other)) != opposed});
            }
        };
        for (const Edge &edge : sampled_.edges) {
            if (edge.uses.size() == 2) {
                add(edge.uses[0], edge.uses[1], false);
            }
        }
        // Only a closed shell declares an orientation between faces that share no edge.
        for (const Match &match : sewing_.matches) {
            const EdgeUse &one = use_of(sampled_, match.first);
            const EdgeUse &other = use_of(sampled_, match.second);
            const size_t shell = sampled_.faces[one.face].shell;
            if (shell == sampled_.faces[other.face].shell && sampled_.shells[shell].is_closed) {
                add(one, other, match.opposed);
            }
        }
        return links;
    }

    // Links that agree come first, so that a contradiction falls on a link that disagrees.
    void join_neighbours() {
        const std::vector<Link> all = links();
        for (const bool disagree : {false, true}) {
            for (const Link &link : all) {
                if (link.disagree == disagree && !groups_.join(link.one, link.other, disagree)) {
                    const bool is_smaller =
                        sampled_.faces[link.one].area < sampled_.faces[link.other].area;
                    faults_[is_smaller ? link.one : link.other] =
                        "The face runs an edge the same way as its neighbour, and turning either "
                        "would not mend that.";
                }
            }
        }
    }

    // In each group, the faces oriented against the majority are flipped. A tie goes by a closed
    // shell's volume, or else by area.
    void mark_flipped_faces() {
        std::map<size_t, std::pair<double, double>> votes;
        for (size_t i = 0; i < sampled_.faces.size(); i++) {
            const Face &face = sampled_.faces[i];
            const Shell &shell = sampled_.shells[face.shell];
            const auto [root, turned] = groups_.find(i);
            const double volume = shell.brep->is_void ? -face.volume : face.volume;
            votes[root].first += turned ? -1 : 1;
            votes[root].second += (turned ? -1 : 1) * (shell.is_closed ? volume : face.area);
        }
        for (size_t i = 0; i < sampled_.faces.size(); i++) {
            const auto [root, turned] = groups_.find(i);
            turned_[i] = turned != (votes[root] < std::pair(0.0, 0.0));
        }
    }

    const char *fault_of(size_t face) const {
        for (const Loop &loop : sampled_.faces[face].loops) {
            if (loop.is_reversed) {
                return sampled_.faces[face].loops_reversed
                           ? "The face's boundary runs against its sense."
                           : "One of the face's loops runs against the others.";
            }
        }
        return turned_[face] ? "The face is turned against its neighbours." : faults_[face];
    }

    void report_face(size_t index) {
        const Face &face = sampled_.faces[index];
        const char *fault = fault_of(index);
        if (!face.measured) {
            wsc_add_unfinished(&diagnosis_, orientation_check, face.id,
                               "The side of its boundary on which the face lies is not known.");
        } else {
            record_measure(diagnosis_, orientation_check, sampled_, {face.id}, point_in(face),
                           fault ? face.area : 0, fault);
        }
    }

    void check_shell(const Shell &shell) {
        double area = 0;
        double volume = 0;
        for (const size_t index : shell.faces) {
            const Face &face = sampled_.faces[index];
            if (!face.measured) {
                wsc_add_unfinished(&diagnosis_, orientation_check, shell.brep->id,
                                   "A face could not be measured, so the shell's inside is not "
                                   "known.");
                return;
            }
            area += face.area;
            volume += turned_[index] ? -face.volume : face.volume;
        }
        constexpr double no_thickness = WSC_LENGTH_NEGLIGIBLE; // mm
        if ((shell.brep->is_void ? volume : -volume) > no_thickness * area) {
            std::vector<const char *> ids{shell.brep->id};
            if (shell.solid_id) {
                ids.push_back(shell.solid_id);
            }
            record_measure(diagnosis_, orientation_check, sampled_, ids,
                           point_in(sampled_.faces[shell.faces.front()]), area,
                           shell.brep->is_void ? "The void's normals point into the material."
                                               : "The shell is inside out.");
        }
    }

    const SampledPart &sampled_;
    const Sewing &sewing_;
    wsc_diagnosis &diagnosis_;
    FaceGroups groups_;

    std::vector<bool> turned_;
    std::vector<const char *> faults_;
};

} // namespace

void check_orientation(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    OrientationCheck(sampled, sewing, diagnosis).run();
}

} // namespace wsc::diagnose
