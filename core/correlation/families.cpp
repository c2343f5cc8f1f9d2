#include "families.h"

#include "../support/errors.h"
#include "../support/numbers.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "hankel.h"

#include <array>
#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

constexpr std::array<const char *, 6> familyNames{"mixture", "thomas", "matern", "lgcp", "inhibition", "empirical"};

double within(const char *name, double value, double lowest, double highest)
{
    if (!(value >= lowest && value <= highest))
        throw InputError(text("The model's \"{}\" is {}, but must be {}between {} and {}.", name, value,
                              lowest > 0 ? text("positive, ") : "", lowest, highest));
    return value;
}

// The bounds only keep every later product finite.
double asLength(const char *name, double value) { return within(name, value, 1e-12, 1e12); }
double asIntensity(const char *name, double value) { return within(name, value, 1e-30, 1e30); }

template <class Value> const Value &required(const std::map<std::string, Value> &values, const char *name)
{
    const auto found = values.find(name);
    if (found == values.end())
        throw InputError(text(R"(The model lacks "{}", {} under "parameters". Add it.)", name,
                              std::is_same_v<Value, double> ? text("a number") : text("a list of numbers")));
    return found->second;
}

ModelPtr makeMixture(const std::vector<double> &weights, const std::vector<double> &scales)
{
    if (weights.size() != scales.size() || weights.size() > 100)
        throw InputError(text(R"(The model has {} "weights" and {} "scales". Give one of each a term, up to 100.)",
                              weights.size(), scales.size()));
    std::vector<Gaussian> terms;
    for (std::size_t k = 0; k < weights.size(); ++k)
        terms.push_back({weights[k], scales[k]});
    return std::make_shared<MixtureModel>(terms);
}

Gaussian thomasTerm(double kappa, double sigma)
{
    return {1 / (4 * pi * asIntensity("kappa", kappa) * square(asLength("sigma", sigma))), 2 * sigma};
}

} // namespace

std::string nameOf(Family family) { return familyNames.at(static_cast<std::size_t>(family)); }

Family familyNamed(const std::string &name)
{
    std::string plain;
    for (const char letter : name)
        if (letter != ' ')
            plain += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    std::string known;
    for (std::size_t index = 0; index < familyNames.size(); ++index) {
        if (plain == familyNames[index])
            return static_cast<Family>(index);
        known += text(index == 0 ? "{}" : ", {}", familyNames[index]);
    }
    throw InputError(text(R"(The model's "family" is "{}". Use one of: {}.)", name, known));
}

ModelPtr makeModel(Family family, const Parameters &parameters)
{
    const auto number = [&](const char *name) { return required(parameters.numbers, name); };
    const auto list = [&](const char *name) { return required(parameters.lists, name); };
    switch (family) {
    case Family::Mixture:
        return makeMixture(list("weights"), list("scales"));
    case Family::Thomas:
        return std::make_shared<ThomasModel>(number("kappa"), number("sigma"));
    case Family::Matern:
        return std::make_shared<MaternModel>(number("kappa"), number("radius"));
    case Family::LogGaussian:
        return std::make_shared<LogGaussianModel>(number("variance"), number("scale"));
    case Family::Inhibition:
        return std::make_shared<InhibitionModel>(number("depth"), number("scale"));
    case Family::Empirical:
        return std::make_shared<EmpiricalModel>(list("r"), list("g"));
    }
    throw std::logic_error("unknown model family");
}

MixtureModel::MixtureModel(const std::vector<Gaussian> &terms)
{
    for (const Gaussian &term : terms) {
        asLength("scales", term.scale);
        if (within("weights", term.weight, 0, 1e60) > 0)
            m_terms.push_back(term);
    }
    std::sort(m_terms.begin(), m_terms.end(), [](const Gaussian &a, const Gaussian &b) { return a.scale < b.scale; });
}

Parameters MixtureModel::parameters() const
{
    Parameters values{{}, {{"weights", {}}, {"scales", {}}}};
    for (const Gaussian &term : m_terms) {
        values.lists["weights"].push_back(term.weight);
        values.lists["scales"].push_back(term.scale);
    }
    return values;
}

double MixtureModel::excess(double r) const
{
    return sumOf(m_terms, [&](const Gaussian &term) { return term.weight * std::exp(-square(r / term.scale)); });
}

double MixtureModel::extent(double share) const
{
    // Each term is measured against its own peak: a low, wide term can hold more points than a tall, narrow one.
    return m_terms.empty() ? 0 : m_terms.back().scale * std::sqrt(-std::log(share));
}

double MixtureModel::detail() const
{
    if (m_terms.empty())
        return infinity;
    return m_terms.front().scale;
}

ThomasModel::ThomasModel(double kappa, double sigma)
    : MixtureModel({thomasTerm(kappa, sigma)}), m_kappa(kappa), m_sigma(sigma)
{
}

double discOverlap(double u) { return u < 1 ? std::acos(u) - u * std::sqrt(1 - u * u) : 0; }

MaternModel::MaternModel(double kappa, double radius)
    : m_kappa(asIntensity("kappa", kappa)), m_radius(asLength("radius", radius))
{
}

double MaternModel::excess(double r) const
{
    return 2 * discOverlap(r / (2 * m_radius)) / (m_kappa * square(pi * m_radius));
}

LogGaussianModel::LogGaussianModel(double variance, double scale)
    : m_variance(within("variance", variance, 0, 30)), m_scale(asLength("scale", scale))
{
}

double LogGaussianModel::excess(double r) const { return std::expm1(m_variance * std::exp(-r / m_scale)); }

double LogGaussianModel::extent(double share) const
{
    // Past a variance of one the peak is a spike that holds few of the points, so it is no measure of the tail.
    const double level = share * std::expm1(std::min(m_variance, 1.0));
    return m_variance == 0 ? 0 : m_scale * std::log(m_variance / std::log1p(level));
}

double LogGaussianModel::detail() const { return m_scale / std::max(1.0, m_variance); }

InhibitionModel::InhibitionModel(double depth, double scale)
    : m_depth(within("depth", depth, 0, 1)), m_scale(asLength("scale", scale))
{
}

double InhibitionModel::excess(double r) const { return -m_depth * std::exp(-square(r / m_scale)); }

double InhibitionModel::extent(double share) const { return m_depth == 0 ? 0 : m_scale * std::sqrt(-std::log(share)); }

double InhibitionModel::lowestSpectrum() const { return -m_depth * pi * square(m_scale); }

EmpiricalModel::EmpiricalModel(std::vector<double> r, std::vector<double> g) : m_r(std::move(r)), m_g(std::move(g))
{
    if (m_r.size() != m_g.size() || m_r.size() < 2 || m_r.size() > 10000)
        throw InputError(text(R"(The model has {} values of "r" and {} of "g". Give as many of each, from 2 to 10000.)",
                              m_r.size(), m_g.size()));
    for (std::size_t k = 0; k < m_r.size(); ++k) {
        within("g", m_g[k], 0, 1e30);
        within("r", m_r[k], 0, 1e12);
        if (k > 0 && m_r[k] <= m_r[k - 1])
            throw InputError(text(R"(The model's "r" must increase, but {} follows {}.)", m_r[k], m_r[k - 1]));
    }
    for (const std::vector<double> &weights : hankelWeights(m_r)) {
        const double spectrum = std::inner_product(weights.begin(), weights.end(), m_g.begin(), 0.0, std::plus<>(),
                                                   [](double weight, double value) { return weight * (value - 1); });
        m_lowestSpectrum = std::min(m_lowestSpectrum, spectrum);
    }
}

double EmpiricalModel::excess(double r) const
{
    if (r >= m_r.back())
        return 0;
    if (r <= m_r.front())
        return m_g.front() - 1;
    const auto after = std::upper_bound(m_r.begin(), m_r.end(), r) - m_r.begin();
    const double share = (r - m_r[after - 1]) / (m_r[after] - m_r[after - 1]);
    return m_g[after - 1] + share * (m_g[after] - m_g[after - 1]) - 1;
}

double EmpiricalModel::extent(double /*share*/) const
{
    return allOf(m_g, [](double value) { return value == 1; }) ? 0 : m_r.back();
}

double EmpiricalModel::detail() const { return 4 * m_r.back() / static_cast<double>(std::max<Index>(8, length(m_r))); }

} // namespace ppkrige
