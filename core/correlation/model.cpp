#include "model.h"

#include "../support/errors.h"
#include "../support/ranges.h"
#include "../support/text.h"

#include <array>

namespace ppkrige {

std::string labelOf(Family family)
{
    const std::array labels{text("Flexible"),     text("Thomas"),     text("Matérn cluster"),
                            text("Log-Gaussian"), text("Inhibition"), text("Empirical")};
    return labels.at(static_cast<std::size_t>(family));
}

std::string scalesInWords(const std::vector<Gaussian> &terms)
{
    constexpr std::size_t mostListed = 4;
    std::vector<std::string> scales = mapped(terms, [](const Gaussian &term) { return toText(term.scale, 2); });
    scales.erase(std::unique(scales.begin(), scales.end()), scales.end());
    return scales.size() > mostListed ? text("at scales from about {} to {} m", scales.front(), scales.back())
                                      : text("at about {} m", listInWords(scales));
}

std::string Model::describe() const
{
    if (flat())
        return text("no clustering");
    if (family() == Family::Mixture)
        return text("{}, clustered {}", labelOf(family()), scalesInWords(gaussians()));
    const Parameters values = parameters();
    if (values.numbers.empty())
        return text("{}, a table up to {} m", labelOf(family()), range());
    std::vector<std::string> numbers;
    numbers.reserve(values.numbers.size());
    for (const auto &[name, value] : values.numbers)
        numbers.push_back(filledIn("{} {}", name, value));
    return text("{}, with {} (in metres)", labelOf(family()), listInWords(numbers));
}

void requireValidAt(const Model &model, double intensity)
{
    const double repulsion = -model.lowestSpectrum();
    // The slack lets a model fitted right at the bound pass when its own data are binned again.
    if (1 - intensity * repulsion < 0.98 * spectrumFloor)
        throw InputError(text("The {} model is not valid at this intensity: points cannot repel that strongly at {} "
                              "per km², and its covariance would not be positive definite. It holds up to {} per "
                              "km². Fit a model to these data instead of giving a saved one.",
                              labelOf(model.family()), intensity * 1e6, (1 - spectrumFloor) / repulsion * 1e6));
}

} // namespace ppkrige
