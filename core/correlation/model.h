#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ppkrige {

/// Their order is released.
enum class Family { Mixture, Thomas, Matern, LogGaussian, Inhibition, Empirical };

/// The term weight * exp(-r² / scale²).
struct Gaussian {
    double weight;
    double scale;
};

/// A model's parameters by the names they have in a model file.
struct Parameters {
    std::map<std::string, double> numbers;
    std::map<std::string, std::vector<double>> lists;
};

/// A pair correlation function g. A new family implements this, and is listed in families.cpp and fit.cpp.
class Model {
public:
    virtual ~Model() = default;

    virtual Family family() const = 0;
    virtual Parameters parameters() const = 0;
    /// g(r) - 1.
    virtual double excess(double r) const = 0;
    /// Where |g - 1| falls under `share` of its peak for good.
    virtual double extent(double share) const = 0;
    /// The shortest length over which g changes much.
    virtual double detail() const = 0;
    /// The terms of g - 1 if it is a sum of Gaussians, for which much is known in closed form; otherwise none.
    virtual std::vector<Gaussian> gaussians() const { return {}; }
    /// The least value of the Fourier transform of g - 1, or zero if it is never negative.
    virtual double lowestSpectrum() const { return 0; }

    double range() const { return extent(1e-4); }
    /// How far away data still change the map.
    double reach() const { return 2 * range(); }
    bool flat() const { return range() == 0; }
    bool repels() const { return lowestSpectrum() < 0; }
    /// The family and its distances or parameters in a line, for logs and reports.
    std::string describe() const;
};

/// "at about 30, 90 and 970 m", for terms by increasing scale.
std::string scalesInWords(const std::vector<Gaussian> &terms);

using ModelPtr = std::shared_ptr<const Model>;

/// The covariance of counts is safely positive definite while 1 + intensity * spectrum stays at or above this.
inline constexpr double spectrumFloor = 0.1;

/// The name in model files, such as "thomas".
std::string nameOf(Family family);
/// The name that a user chooses it by, such as "Flexible".
std::string labelOf(Family family);
/// Ignores case and surrounding spaces.
Family familyNamed(const std::string &name);
/// Throws InputError, naming the parameter that is missing or wrong.
ModelPtr makeModel(Family family, const Parameters &parameters);
/// Throws InputError if no point process of this intensity could repel as much as the model says.
void requireValidAt(const Model &model, double intensity);

} // namespace ppkrige
