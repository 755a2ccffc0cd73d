// The transformation matrices (124) of an IGES file, in the file's unit.
#ifndef WSC_OCCT_IGES_MATRIX_HPP
#define WSC_OCCT_IGES_MATRIX_HPP

#include <gp_GTrsf.hxx>

#include "adaptor/occt/iges/file.hpp"

namespace wsc {

// Leaves no matrix that points to another, and none on a spline surface (114): the kernel ignores
// the first and applies the second twice. Call find_roots first: it rules out cycles.
void normalise_matrices(const IgesFile &file);

void set_matrix(const IgesEntity &entity, const gp_GTrsf &matrix);

gp_XYZ point_under(const gp_GTrsf &matrix, gp_XYZ point);
gp_XYZ vector_under(const gp_GTrsf &matrix, const gp_XYZ &vector);

// The factor by which all lengths grow, negative for a mirror; 0 if it stretches or shears.
double scale_of(const gp_GTrsf &matrix);
// In millimetres; the identity if it stretches or shears.
gp_Trsf similarity_of(const gp_GTrsf &matrix, double unit);
bool is_rigid_motion(const gp_GTrsf &matrix);
bool is_identity(const gp_GTrsf &matrix);

} // namespace wsc

#endif
