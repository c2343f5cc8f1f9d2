#pragma once

#include "../fitting/survey_model.h"

#include <cstdint>

namespace ppkrige {

/// With so many, chance takes a curve outside their envelope at one distance in twenty.
inline constexpr int usualSimulations = 39;
/// Of complete randomness: fewer for a survey of very many points.
int affordableSimulations(const Survey &survey);

struct TableOptions {
    /// Zero is automatic, for both lengths.
    double maxDistance = 0;
    double halfWidth = 0;
    int steps = 100;
    /// Of complete randomness, for the envelope.
    int simulations = 0;
    std::uint64_t seed = 1;
    /// Of a log-Gaussian model, for its envelope.
    int simulationsOfField = 0;
};

enum class Tendency { Untested, Random, Clustered, Regular, RegularThenClustered };

/// The estimate of g and its model, at even steps. NaN where the window cannot show a distance.
struct CorrelationTable {
    std::vector<double> r, g, model;
    /// The lowest and highest g of the simulations; empty without any.
    std::vector<double> lower, upper;
    double halfWidth = 0;

    Tendency tendency = Tendency::Untested;
    /// How far the points keep apart, and how far they cluster; zero if they do not.
    double repelsUpTo = 0;
    double clustersUpTo = 0;
    /// Whether the model is a log-Gaussian field, which was not fitted to the estimate.
    bool ofField = false;
    /// The lowest and highest g that surveys of that field gave. Empty if none was simulated, and NaN at distances
    /// too short for the simulations' cells.
    std::vector<double> fieldLower = {}, fieldUpper = {};

    /// Where g lies furthest outside that envelope, and the logarithm of the factor by which it does.
    struct Misfit {
        double distance = 0;
        double logFactor = 0;

        bool isSlight() const { return std::abs(logFactor) < std::log(1.3); }
    };
    Misfit misfitOfField() const;
};

/// Cuts a distance that the window cannot show, with a warning.
CorrelationTable tabulateCorrelation(const Survey &survey, const SurveyModel &fitted, const TableOptions &options = {},
                                     const Progress &progress = {});

} // namespace ppkrige
