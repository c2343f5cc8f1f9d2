#pragma once

#include "../loggaussian/latent_model.h"
#include "network.h"

namespace ppkrige {

struct NetworkOptions {
    double confidence = 0.95;
    /// Per metre and unit of effort. Twice the mean if it is not given.
    std::optional<double> threshold = {};
};

/// The log-Gaussian map along a network. Intensities are per metre and unit of effort.
struct NetworkMap {
    struct Estimate {
        double observed;
        double intensity, lower, upper;
        /// That the true intensity exceeds the threshold.
        double probability;
        /// One is the piece with the highest intensity.
        Index rank;
    };
    /// For each piece. Over those that were searched, they add up to what was found.
    std::vector<Estimate> estimates;
    /// Its scales are distances along the lines.
    LatentField field;
    double mean;
    double threshold;
};

/// Throws InputError if it cannot be fitted.
NetworkMap mapNetwork(const Network &network, const Network::Finds &finds, const NetworkOptions &options = {},
                      const Progress &progress = {});

/// Pieces that hang together around one peak, and whose intensity is more likely than not above the threshold.
struct HotStretch {
    /// The one with the highest intensity comes first.
    std::vector<Index> pieces;
    double length = 0;
    double observed = 0;
    /// At one unit of effort.
    double expected = 0;
};
/// Those with the most points beyond the mean come first.
std::vector<HotStretch> hotStretchesOf(const Network &network, const NetworkMap &map);

} // namespace ppkrige
