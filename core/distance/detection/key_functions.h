#pragma once

#include "../../support/text.h"
#include "detection_function.h"

namespace ppkrige {

/// exp(-d² / 2σ²)
class HalfNormal : public DetectionFunction {
public:
    explicit HalfNormal(double scale) : m_scale(scale) {}

    double at(double distance) const override;
    double logAt(double distance) const override;
    double integral(Sampler sampler, double upTo) const override;
    std::vector<double> parameters() const override { return {m_scale}; }
    std::unique_ptr<DetectionFunction> with(const std::vector<double> &parameters) const override;
    std::string name() const override { return text("half-normal"); }
    std::string describe() const override;

private:
    double m_scale;
};

/// 1 - exp(-(d / σ)^-b). The larger the shape b, the wider its shoulder and the steeper its fall.
class HazardRate : public DetectionFunction {
public:
    HazardRate(double scale, double shape) : m_scale(scale), m_shape(shape) {}

    double at(double distance) const override;
    double logAt(double distance) const override;
    double integral(Sampler sampler, double upTo) const override;
    std::vector<double> parameters() const override { return {m_scale, m_shape}; }
    std::unique_ptr<DetectionFunction> with(const std::vector<double> &parameters) const override;
    std::string name() const override { return text("hazard-rate"); }
    std::string describe() const override;

private:
    double m_scale;
    double m_shape;
};

} // namespace ppkrige
