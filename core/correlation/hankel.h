#pragma once

#include <vector>

namespace ppkrige {

/// The plane Fourier transform of a radial function that is linear between the distances `r`, level before them
/// and zero after: one row of weights on its values for each of the wavenumbers that such a table can show.
std::vector<std::vector<double>> hankelWeights(const std::vector<double> &r);

} // namespace ppkrige
