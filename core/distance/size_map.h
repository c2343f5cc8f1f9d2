#pragma once

#include "../kriging/local_error.h"
#include "../loggaussian/latent_model.h"
#include "stratified_estimate.h"

namespace ppkrige {

/// The mean size of groups over the ground. It is level unless the sizes show otherwise.
class SizeMap {
public:
    /// A group's place is known only to within `blur`. Each stands for as many as its weight.
    SizeMap(PointPattern groups, const std::vector<double> &weights, double blur, const Progress &progress);

    bool varies() const { return !m_size.empty(); }
    /// Of one group's size about the mean where it is.
    double variance() const { return m_variance; }

    MeanSize at(const Point &point) const;
    /// Of all the groups in a raster of their numbers. May be called on several threads.
    MeanSize over(const Raster &groups, const Progress &progress) const;

private:
    void mapField(const PointPattern &groups, const std::vector<double> &weights, const GroupSizes &sizes,
                  const Progress &progress);

    MeanSize m_level{};
    double m_variance = 0;
    double m_least = 1;
    /// If it varies.
    Raster m_size;
    Raster m_fieldVariance;
    std::vector<Gaussian> m_terms;
    std::unique_ptr<const Exposure> m_information;
    std::optional<LocalError> m_error;
};

} // namespace ppkrige
