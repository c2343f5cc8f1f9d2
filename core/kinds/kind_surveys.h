#pragma once

#include "../observations/observed.h"

// A survey of kinds is one whose points, or the visits to whose plots, have the number of a kind for their layer. A
// plot's effort is that of each kind, and its count their sum.

namespace ppkrige {

/// It has all the plots, in their order, each with the visits that found the kind. One where nobody looked has no
/// effort.
Survey surveyOfKind(const Survey &all, int kind);

/// Zero for points.
double meanPlotArea(const Survey &survey);

/// The points of each of so many kinds, or the plots that hold it.
std::vector<Index> findsOfKinds(const Survey &all, Index kinds);

/// Points that together turn out to be counts in plots or squares are that for each kind, however few its own are.
Survey kindsAsObserved(const Survey &all, const Observed &together, const Progress &progress);

/// For records with no known search: plots whose effort is what all kinds together have there. Points count as one
/// record each, in small squares. Ground without any record tells nothing, and is left out.
Survey againstAllRecords(const Survey &all);

} // namespace ppkrige
