#pragma once

#include "log_solution.h"

namespace ppkrige {

/// What the errors of a log-Gaussian map's cells and of its sums share. All are of the logarithm of the intensity.
class LogErrors {
public:
    /// The solution must have been made for errors, and must outlive this.
    LogErrors(const LogSolution &solution, const Progress &progress);

    /// For each layer, the counts of independent points that would tell as much as its observations do.
    const Exposure &information(std::size_t layer) const { return m_information[layer]; }

    /// A weighted sum of cells, by how it depends on the estimates that all cells share.
    struct Dependence {
        double weight = 0;
        double onLevel = 0;
        std::vector<double> onEffects;
    };
    Dependence none() const { return {0, 0, std::vector<double>(m_unabsorbed.size())}; }
    void add(Index cell, double weight, Dependence &sum) const;
    /// Ground that no data bear on, with its weight and that times each effect's column.
    void addUnseen(double weight, const std::vector<double> &columns, Dependence &sum) const;
    /// What the errors of the level, the trend and the mean size of groups add to the variance of the sum.
    double sharedVariance(const Dependence &sum) const;
    /// The same for each cell of a block.
    Raster sharedVariance(const Block &block, const Progress &progress) const;

    /// As in CountForecast. Jeffreys's prior on the level adds half a find.
    double shortfall() const { return std::min(1.0, m_varianceOfCount) / 2; }

private:
    void estimateLevel(const LogSolution &solution, const Progress &progress);

    const Trend &m_trend;
    std::vector<Exposure> m_information;
    /// The field makes up for an error in the level or the trend as far as it is known itself. These are what it leaves
    /// of a constant, and of each effect's column less its mean over the surveyed ground.
    Raster m_onLevel;
    std::vector<Raster> m_unabsorbed;
    std::vector<double> m_columnMeans;
    /// Of all that was found, over its square, if the intensity were known.
    double m_varianceOfCount = 0;
    double m_levelVariance = 0;
    /// Of a factor that the field absorbs nothing of.
    double m_scaleVariance = 0;
};

} // namespace ppkrige
