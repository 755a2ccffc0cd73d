// Builds the parts and occurrences of a file whose structure the kernel reads too.
#ifndef WSC_OCCT_TO_MODEL_PRODUCT_HPP
#define WSC_OCCT_TO_MODEL_PRODUCT_HPP

#include "adaptor/occt/to_model/items.hpp"

namespace wsc {

class ProductBuilder {
public:
    // Makes the model's root, which is named after the file if `name` is null.
    ProductBuilder(wsc_kernel &kernel, wsc_format format, const char *name, ItemStyle style);

    wsc_part *new_part(const Label &label);
    void add_body(wsc_part *part, const Body &body);
    void add_occurrence(wsc_part *assembly, wsc_part *part, const gp_Trsf &placement,
                        const Label &label);

    // False, with a fault, if the parts nest too deep or hold nothing.
    bool finish(wsc_fault *fault);

private:
    wsc_kernel &kernel_;
    ItemConverter converter_;
    ItemStyle style_;
    std::vector<wsc_part *> parts_;
};

bool fail_too_deep(const wsc_model &model, wsc_fault *fault);

// For a part of these bodies; 0 if they do not tell.
double uncertainty_of(const std::vector<Body> &bodies);

} // namespace wsc

#endif
