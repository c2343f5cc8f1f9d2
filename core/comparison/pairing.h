#pragma once

#include "../survey/survey.h"

namespace ppkrige {

/// The two patterns at one place, or on one piece of ground. The first is called cases, and the second controls.
struct Tally {
    Point centre;
    /// Empty for a place.
    Window shape;
    double cases = 0;
    /// Or the people who live there.
    double controls = 0;
    /// The logarithm of how much more it was searched for cases than for controls.
    double offset = 0;
    /// Against people: Σc² over the places of the cases, which may be households. Zero if those are not known.
    double squares = 0;

    /// Of a count, under the model of its own survey.
    struct Moments {
        double mean = 0;
        double variance = 0;
    };
    /// Set if both surveys are samples.
    Moments ofCases = {}, ofControls = {};
};

/// Two patterns side by side, so that whatever makes both of them dense cancels.
struct Pairing {
    enum class Basis {
        /// The distinct places on the ground that both surveys searched.
        Places,
        /// The plots of one, with what the other found in them.
        Plots,
        /// Squares that each hold some ground of both surveys, where those share too little.
        Squares,
        /// The polygons or pixels of a population, with their cases.
        People
    };

    double cases() const;
    double controls() const;

    Basis basis = Basis::Places;
    std::vector<Tally> tallies;
};

/// Logs what is compared. Throws InputError if the surveys lie too far apart.
Pairing pairSurveys(const Survey &cases, const Survey &controls, const Progress &progress = {});

/// `people` are counted in plots, which must lie within the ground on which cases were recorded. Warns of cases where
/// nobody lives, and leaves them out.
Pairing pairWithPeople(const Survey &cases, const std::vector<Plot> &people, const Progress &progress = {});

} // namespace ppkrige
