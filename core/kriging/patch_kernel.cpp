#include "tile_system.h"

namespace ppkrige {

PatchKernel::PatchKernel(Kernel kernel, Index rows, Index cols)
    : m_kernel(std::move(kernel)), m_sums({0, 0, 1, rows + 1, cols + 1})
{
    std::vector<double> slopes(cols + 1);
    for (Index down = 0; down < rows; ++down) {
        const double half = down == 0 ? 0.5 : 1;
        double slope = 0;
        double sum = 0;
        for (Index across = 0; across < cols; ++across) {
            slope += (across == 0 ? 0.5 : 1) * m_kernel.at(down, across);
            sum += slope;
            slopes[across + 1] += half * sum;
            m_sums(down + 1, across + 1) = m_sums(down, across + 1) + slopes[across + 1];
        }
    }
}

} // namespace ppkrige
