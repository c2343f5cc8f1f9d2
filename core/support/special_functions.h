#pragma once

namespace ppkrige {

// Boost's templates for these take long to compile, so that is done in one place.

/// The probability that a standard normal variable is under the score, and the reverse.
double normalProbability(double score);
double normalQuantile(double probability);

double studentQuantile(double degreesOfFreedom, double probability);
double fisherQuantile(double numeratorFreedom, double denominatorFreedom, double probability);

/// Unlike std::lgamma, it may be called on several threads.
double logGamma(double x);

/// Of the gamma distribution with a scale of one: the probability of more than `value`, and the quantile.
double gammaTail(double shape, double value);
double gammaQuantile(double shape, double probability);

double betaProbability(double first, double second, double value);
/// q / (1 - q) for the quantile q, which keeps its digits where q is all but one.
double betaQuantileAsOdds(double first, double second, double probability);

/// The Bessel functions J₀, I₀ and K.
double besselJ0(double x);
double besselI0(double x);
double besselK(double order, double x);

/// Throws InputError unless it is a share between zero and one.
void requireConfidence(double confidence);

} // namespace ppkrige
