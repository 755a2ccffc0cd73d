#include "adaptor/occt/iges/matrix.hpp"

#include <IGESGeom_SplineSurface.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <gp_Ax3.hxx>

#include "adaptor/geometry/tolerance.h"

namespace wsc {
namespace {

Handle(TColStd_HArray2OfReal) numbers_of(const gp_GTrsf &matrix) {
    Handle(TColStd_HArray2OfReal) numbers = new TColStd_HArray2OfReal(1, 3, 1, 4);
    for (int row = 1; row <= 3; row++) {
        for (int column = 1; column <= 4; column++) {
            numbers->SetValue(row, column, matrix.Value(row, column));
        }
    }
    return numbers;
}

void unchain(const IgesEntity &entity) {
    const auto matrix = Handle(IGESGeom_TransformationMatrix)::DownCast(entity);
    if (matrix && matrix->HasTransf()) {
        unchain(matrix->Transf());
        matrix->Init(numbers_of(matrix->Location().Multiplied(matrix->Value())));
        matrix->InitTransf({});
    }
}

void apply_matrix(IGESGeom_SplineSurface &surface) {
    const gp_GTrsf matrix = surface.Location();
    for (int u = 1; u <= surface.NbUSegments(); u++) {
        for (int v = 1; v <= surface.NbVSegments(); v++) {
            TColStd_Array1OfReal &x = *surface.XPolynomial(u, v);
            TColStd_Array1OfReal &y = *surface.YPolynomial(u, v);
            TColStd_Array1OfReal &z = *surface.ZPolynomial(u, v);
            for (int i = 1; i <= x.Upper(); i++) {
                const gp_XYZ term(x(i), y(i), z(i));
                (i == 1 ? point_under(matrix, term) : vector_under(matrix, term))
                    .Coord(x(i), y(i), z(i));
            }
        }
    }
    surface.InitTransf({});
}

} // namespace

void normalise_matrices(const IgesFile &file) {
    for (int i = 1; i <= file.entities()->NbEntities(); i++) {
        const IgesEntity entity = file.entities()->Entity(i);
        unchain(entity);
        const auto surface = Handle(IGESGeom_SplineSurface)::DownCast(entity);
        if (surface && surface->HasTransf() && !file.is_damaged(entity)) {
            unchain(surface->Transf());
            apply_matrix(*surface);
        }
    }
}

void set_matrix(const IgesEntity &entity, const gp_GTrsf &matrix) {
    const Handle(IGESGeom_TransformationMatrix) made = new IGESGeom_TransformationMatrix;
    made->Init(numbers_of(matrix));
    entity->InitTransf(made);
}

gp_XYZ point_under(const gp_GTrsf &matrix, gp_XYZ point) {
    matrix.Transforms(point);
    return point;
}

gp_XYZ vector_under(const gp_GTrsf &matrix, const gp_XYZ &vector) {
    return vector.Multiplied(matrix.VectorialPart());
}

double scale_of(const gp_GTrsf &matrix) {
    constexpr double shear_allowed = WSC_RELATIVE_FAITHFUL; // files give rotations to few digits
    const gp_Mat &linear = matrix.VectorialPart();
    const double scale = std::cbrt(linear.Determinant());
    for (int i = 1; i <= 3; i++) {
        const gp_XYZ row = linear.Row(i) / scale;
        if (!(std::abs(row.Modulus() - 1) <= shear_allowed &&
              std::abs(row.Dot(linear.Row(i % 3 + 1)) / scale) <= shear_allowed)) {
            return 0;
        }
    }
    return std::abs(std::abs(scale) - 1) <= shear_allowed ? std::copysign(1, scale) : scale;
}

gp_Trsf similarity_of(const gp_GTrsf &matrix, double unit) {
    const double scale = scale_of(matrix);
    gp_Trsf result;
    if (scale != 0 && !is_identity(matrix)) {
        // The kernel knows a mirror only by a negative scale.
        const gp_Mat turn = matrix.VectorialPart() / scale;
        result.SetTransformation(gp_Ax3({}, turn.Row(3), turn.Row(1)));
        result.SetScaleFactor(scale);
        result.SetTranslationPart(matrix.TranslationPart() * unit);
    }
    return result;
}

bool is_rigid_motion(const gp_GTrsf &matrix) {
    return scale_of(matrix) == 1;
}

bool is_identity(const gp_GTrsf &matrix) {
    for (int row = 1; row <= 3; row++) {
        for (int column = 1; column <= 4; column++) {
            if (matrix.Value(row, column) != (row == column ? 1 : 0)) {
                return false;
            }
        }
    }
    return true;
}

} // namespace wsc
