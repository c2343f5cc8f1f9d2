#pragma once

#include "model.h"

namespace ppkrige {

/// g = 1 + Σ weight exp(-r² / scale²). With no terms, complete randomness.
class MixtureModel : public Model {
public:
    explicit MixtureModel(const std::vector<Gaussian> &terms = {});
    Family family() const override { return Family::Mixture; }
    Parameters parameters() const override;
    double excess(double r) const override;
    double extent(double share) const override;
    double detail() const override;
    std::vector<Gaussian> gaussians() const override { return m_terms; }

private:
    std::vector<Gaussian> m_terms;
};

/// Parents at intensity kappa, with offspring scattered normally around each.
class ThomasModel : public MixtureModel {
public:
    ThomasModel(double kappa, double sigma);
    Family family() const override { return Family::Thomas; }
    Parameters parameters() const override { return {{{"kappa", m_kappa}, {"sigma", m_sigma}}, {}}; }

private:
    double m_kappa, m_sigma;
};

/// Parents at intensity kappa, with offspring uniform in a disc around each.
class MaternModel : public Model {
public:
    MaternModel(double kappa, double radius);
    Family family() const override { return Family::Matern; }
    Parameters parameters() const override { return {{{"kappa", m_kappa}, {"radius", m_radius}}, {}}; }
    double excess(double r) const override;
    double extent(double /*share*/) const override { return 2 * m_radius; }
    double detail() const override { return m_radius; }

private:
    double m_kappa, m_radius;
};

/// The logarithm of the intensity is a Gaussian field with covariance variance * exp(-r / scale).
class LogGaussianModel : public Model {
public:
    LogGaussianModel(double variance, double scale);
    Family family() const override { return Family::LogGaussian; }
    Parameters parameters() const override { return {{{"variance", m_variance}, {"scale", m_scale}}, {}}; }
    double excess(double r) const override;
    double extent(double share) const override;
    double detail() const override;

private:
    double m_variance, m_scale;
};

/// g = 1 - depth exp(-r² / scale²): points that keep their distance.
class InhibitionModel : public Model {
public:
    InhibitionModel(double depth, double scale);
    Family family() const override { return Family::Inhibition; }
    Parameters parameters() const override { return {{{"depth", m_depth}, {"scale", m_scale}}, {}}; }
    double excess(double r) const override;
    double extent(double share) const override;
    double detail() const override { return m_scale; }
    std::vector<Gaussian> gaussians() const override { return {{-m_depth, m_scale}}; }
    double lowestSpectrum() const override;

private:
    double m_depth, m_scale;
};

/// Straight lines through a table of g: level before its first distance, and one after its last.
class EmpiricalModel : public Model {
public:
    EmpiricalModel(std::vector<double> r, std::vector<double> g);
    Family family() const override { return Family::Empirical; }
    Parameters parameters() const override { return {{}, {{"r", m_r}, {"g", m_g}}}; }
    double excess(double r) const override;
    double extent(double share) const override;
    double detail() const override;
    double lowestSpectrum() const override { return m_lowestSpectrum; }

private:
    std::vector<double> m_r, m_g;
    double m_lowestSpectrum = 0;
};

/// The area shared by two discs of unit radius whose centres are 2u apart, over two.
double discOverlap(double u);

} // namespace ppkrige
