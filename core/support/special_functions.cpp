#include "special_functions.h"

#include "errors.h"
#include "text.h"

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/bessel.hpp>

#include <cmath>

namespace ppkrige {

double normalProbability(double score) { return std::erfc(-score / std::sqrt(2.0)) / 2; }

double normalQuantile(double probability) { return -std::sqrt(2.0) * boost::math::erfc_inv(2 * probability); }

double studentQuantile(double degreesOfFreedom, double probability)
{
    return quantile(boost::math::students_t(degreesOfFreedom), probability);
}

double fisherQuantile(double numeratorFreedom, double denominatorFreedom, double probability)
{
    return quantile(boost::math::fisher_f(numeratorFreedom, denominatorFreedom), probability);
}

double logGamma(double x)
{
    return boost::math::lgamma(x, boost::math::policies::make_policy(boost::math::policies::promote_double<false>()));
}

double gammaTail(double shape, double value) { return boost::math::gamma_q(shape, value); }

double gammaQuantile(double shape, double probability) { return boost::math::gamma_p_inv(shape, probability); }

double betaProbability(double first, double second, double value) { return boost::math::ibeta(first, second, value); }

double betaQuantileAsOdds(double first, double second, double probability)
{
    double rest = 0;
    const double share = boost::math::ibeta_inv(first, second, probability, &rest);
    return share / rest;
}

double besselJ0(double x)
{
    using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return boost::math::cyl_bessel_j(0, x, InDouble());
}

double besselI0(double x) { return boost::math::cyl_bessel_i(0, x); }

double besselK(double order, double x) { return boost::math::cyl_bessel_k(order, x); }

void requireConfidence(double confidence)
{
    if (!(confidence > 0 && confidence < 1))
        throw InputError(text("The confidence is {} %, but must be between 0 and 100 %.", 100 * confidence));
}

} // namespace ppkrige
