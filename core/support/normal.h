#pragma once

namespace ppkrige {

/// The chance that a standard normal variable is under the score, and the reverse.
double chanceBelow(double score);
double scoreAt(double chance);

/// Throws InputError unless it is a share between zero and one.
void requireConfidence(double confidence);

} // namespace ppkrige
