#include "model.h"

#include "../support/errors.h"
#include "../support/text.h"

namespace ppkrige {

std::string Model::describe() const
{
    if (flat())
        return "no clustering (g = 1)";
    const Parameters values = parameters();
    std::string line = nameOf(family());
    for (const auto &[name, value] : values.numbers)
        line += text(", {} {}", name, value);
    constexpr std::size_t longestShown = 12;
    for (const auto &[name, list] : values.lists) {
        line += ", " + name;
        if (list.size() > longestShown) {
            line += text(" ({} values)", list.size());
            continue;
        }
        for (const double value : list)
            line += " " + toText(value);
    }
    return line + " (in metres)";
}

void requireValidAt(const Model &model, double intensity)
{
    const double repulsion = -model.lowestSpectrum();
    // The slack lets a model fitted right at the bound pass when its own data are binned again.
    if (1 - intensity * repulsion < 0.98 * spectrumFloor)
        throw InputError(text("The {} model is not valid at this intensity: points cannot repel that strongly at {} "
                              "per km², and its covariance would not be positive definite. It holds up to {} per "
                              "km². Fit a model to these data instead of giving a saved one.",
                              nameOf(model.family()), intensity * 1e6, (1 - spectrumFloor) / repulsion * 1e6));
}

} // namespace ppkrige
