// Which entities of an IGES file stand for the model, and which are passed over.
#ifndef WSC_OCCT_IGES_ROOTS_HPP
#define WSC_OCCT_IGES_ROOTS_HPP

#include <vector>

#include "adaptor/occt/iges/file.hpp"

namespace wsc {

// Whether the entity is geometry that can be read, a group of such, or a use of one.
bool is_readable(const IgesEntity &entity);

// Finds the readable entities that belong to no other. Warns of the rest, and of damaged entities.
// False, with a fault, if entities are defined in terms of themselves or a solid lacks a part.
bool find_roots(const IgesFile &file, wsc_model *model, std::vector<IgesEntity> &roots,
                wsc_fault *fault);

void warn_unread(const IgesFile &file, wsc_model *model, const IgesEntity &entity);

} // namespace wsc

#endif
