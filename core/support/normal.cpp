#include "normal.h"

#include "errors.h"
#include "text.h"

#include <boost/math/special_functions/erf.hpp>

#include <cmath>

namespace ppkrige {

double chanceBelow(double score) { return std::erfc(-score / std::sqrt(2.0)) / 2; }

double scoreAt(double chance) { return -std::sqrt(2.0) * boost::math::erfc_inv(2 * chance); }

void requireConfidence(double confidence)
{
    if (!(confidence > 0 && confidence < 1))
        throw InputError(text("The confidence is {} %, but must be between 0 and 100 %.", 100 * confidence));
}

} // namespace ppkrige
