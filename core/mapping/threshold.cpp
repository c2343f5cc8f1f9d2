#include "threshold.h"

#include "../support/errors.h"
#include "../support/text.h"

namespace ppkrige {

void requireThreshold(const std::optional<double> &threshold)
{
    if (threshold && !(*threshold > 0))
        throw InputError(text("The {threshold} must be above zero, since every intensity exceeds any other. Leave it "
                              "out for twice the mean."));
}

} // namespace ppkrige
