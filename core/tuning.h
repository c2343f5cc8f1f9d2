#pragma once

#include "support/numbers.h"

// The constants between a survey and its map that were tuned, and do not follow from the method. A name in backquotes
// is a study of tools/experiments.

namespace ppkrige::tuning {

// What a survey means. Measured by the tests of groups and of rounding.
constexpr std::size_t fewestCentres = 10; // parts, for points to be at the centres of plots
constexpr double leastPerCentre = 1.2;    // points at each of those, on average
constexpr double evenSpacing = 0.6;       // lowest tenth of nearest distances over the median
constexpr double latticeTolerance = 0.01; // of a step
constexpr double leastTaken = 0.1;        // share of the squares beside a place
constexpr double unevenEffort = 1.4;      // ratio of the densities by effort and by ground, to warn
constexpr double sureUnevenness = 2.5;    // standard errors of their difference

// The fit of g. Measured by `designs`, which counts the false finds and the misses. A cost is the drop in χ² that a
// term must bring: hotspots in a random pattern mislead, but once there is clustering a term only has to be likely to
// help.
constexpr double costOfFirstTerm = 13;
constexpr double costOfScale = 6; // of the first, if the counts plainly vary
constexpr double costOfFurtherTerm = 4;
constexpr std::size_t mostTerms = 6;
constexpr double plainDispersion = 4;     // standard errors over one
constexpr double chanceDispersion = 0.25; // the most over one that is put down to chance
constexpr double tolerableMisfit = 0.01;  // relative: less would not change the map
constexpr double independentNoise = 0.01; // share of a window's noise that is its own
constexpr double windowRatio = 1.4;       // from one width to the next
constexpr double gapShare = 0.2;          // of the pairs to expect, in a gap left by rounding
constexpr double outlierShare = 0.2;      // of Σc², for the two largest groups to be capped
constexpr double unequalGroups = 1.5;     // dispersion over mean size, to try the places alone
constexpr Index predictingPlots = 12;     // that each plot of large counts is predicted from
constexpr double largeCounts = 10;        // Σc²/Σc over the dispersion
constexpr double trendHeadroom = 1.25;    // how much higher a map's cells reach than the trend's

// Samples. Measured by `designs`, and on real surveys by their skill on samples left out.
constexpr double finestPerSpacing = 0.75;    // finer terms would put a bump on each plot
constexpr double resolutionPerSpacing = 0.4; // a wider blur of the mean correction lowers totals
constexpr double blurPerResolution = 1.5;    // the least blur of the expected counts
constexpr double intensiveGrid = 4;          // times closer than usual, to set the spacing
constexpr Index mostExactSamples = 640;      // beyond, the fit is on patches
constexpr Index samplesInPatch = 128;
constexpr Index patchesPerScale = 8;
constexpr double levelDeviation = 2;    // of its prior, about the survey's mean
constexpr double dispersionStep = 0.45; // in the logarithm of a typical value's variance
constexpr double roughnessPenalty = 4;  // outliers would otherwise pass for fine structure
constexpr double patchinessScale = 0.5; // of the finest term, over which noise is shared
constexpr double marginOfSamples = 2;   // ranges around a tile

// Districts. Measured by `districts` and `designs`.
constexpr double coverOfSamples = 0.1;    // share of the ground, under which plots leave no mark
constexpr double coverOfDistricts = 0.4;  // and over which they keep their counts
constexpr double coverOfCensus = 0.6;     // and over which a few keep what chance gave them too
constexpr double fewDistricts = 200;      // at which they keep half as much of that
constexpr double mostCountWeight = 0.95;  // so that no ground is mapped as surely empty
constexpr double leastCountWeight = 0.01; // that is worth a second pass
constexpr Index plotsAround = 25;         // whose ground that share is taken of
constexpr double keptWithin = 1.9;        // deviations of chance, between a district's count and its map
constexpr double spreadPerSide = 0.3;     // scale of the widest blur of a district's shortfall
constexpr int passesPerScale = 2;         // of that blur
constexpr double ownEffectShare = 0.6;    // of the finest term's variance, that a mean over a district keeps
constexpr double detailPerSpacing = 0.25; // scale of what no district shows
constexpr double detailPerEffect = 1;     // its variance
constexpr double mostInformation = 2500;  // of one district, in errors: more only slows the solves
constexpr double lostDispersion = 2;      // beyond it, the linear predictor warns that it loses counts
constexpr double outlyingRate = 2.5;      // deviations from its neighbours, at which a rate stops shrinking

// Averaging over variances. Measured by `designs`, and on forty points of real patterns.
constexpr double ampleInformation = 10; // on the log variance, for the likeliest field to do
constexpr double decisiveEvidence = 25; // or its log Bayes factor over an even one
constexpr double averagingSide = 64;    // cells
constexpr double deviationRate = 1;     // of its exponential prior
constexpr double likelyDepth = 2.5;     // log posterior under the best, to spread from
constexpr Index mostCandidates = 400;
constexpr double evidenceTolerance = 0.02; // of a step in the linear predictor
constexpr double evenVariance = 0.002;     // the map of points is flat under it
constexpr double ruledOut = 0.005;         // probability of an even field, for clustering to show

// The fit of the field. Measured by `accuracy` and `designs`. The prior on each deviation is exponential (Simpson and
// others, 2017). It is stricter for terms that the data hardly show, which would put a dot at each point.
constexpr double priorRate = 2;              // for a term that the data do not show
constexpr double priorRelief = 1.5;          // off that, for one that they show wholly
constexpr double dampingByInformation = 0.3; // octaves stand in for each other, and would swing
constexpr double dampingByTrace = 0.02;
constexpr double mostChange = 2.5; // factor on a variance in one round
constexpr int scoringRounds = 8;
constexpr double firstVariance = 0.2;     // of each octave
constexpr double faintestTerm = 0.03;     // variance, for a term that the data cannot tell from none
constexpr double correctionDamping = 0.7; // the field makes up for part of each change
constexpr double mostCorrection = 1.5;    // per unit of variance
constexpr double usualFitSide = 192;      // cells
constexpr double mostFitSide = 512;
constexpr double unresolvedVariance = 0.05; // within a cell or two, to fit finer patches
constexpr Index mostPatches = 16;
constexpr int mostRefinements = 4;

// The sizes of groups. Measured by `transects` and the tests of groups.
constexpr double fewestToVary = 30;     // groups
constexpr double leastSizeNoise = 0.01; // relative variance
constexpr double sizeScalesAcross = 40; // at the finest
constexpr double sizesDiffer = 0.995;   // quantile of F

// Gaps in the log-Gaussian map. Measured by `accuracy` and `designs`.
constexpr double mostBlendingWeight = 0.7; // of the linear map
constexpr double widestBlendedRatio = 3;   // of the two maps
constexpr double fadePerScale = 0.25;      // depth of gap over which the blend sets in
constexpr double slopeDamping = 2;         // on an excess over both the linear map and the mean

// Errors and totals. Measured by `coverage` and `limits`.
constexpr double leastShareOfMean = 0.02; // in a forecast, since no count is impossible
constexpr double unresolvedFall = 2;      // from the finest variance to the next
constexpr double unresolvedBound = 2;     // standard errors of a count of close pairs

// What may be merged to save time. Measured by the tests against dense algebra.
constexpr double mapTolerance = 5e-3;   // of a step, which leaves about a tenth of it
constexpr double squaresPerScale = 2.6; // that carry a smooth field
constexpr double sharpestBend = 2;      // second difference of a field that squares can follow
constexpr double fewestSquaresAcross = 250;
constexpr double mostHidden = 0.06;      // variance in a patch, over its Poisson noise
constexpr double neverKnown = 0.15;      // share of the variance, for far ground to matter less
constexpr double moderateCluster = 3000; // points
constexpr double lumpedOfMixture = 0.06; // share of the kernel that is finer than a leaf
constexpr double lumpedOfOthers = 0.01;
constexpr double nodesPerScale = 2.95;      // of the coarse lattice
constexpr double nodesPerLogCluster = 0.39; // more of them

// Covariates. Measured by `accuracy` and the tests of the trend.
constexpr double ridge = 0.25; // prior precision of a standardised effect
constexpr Index mostKnots = 7;
constexpr double mostInflation = 200; // of a variance by collinearity, without a warning

// Periods. Measured by `series`.
constexpr double layerSide = 96;              // cells, that the departures keep to
constexpr double mostStackCells = 6e4;        // over all periods, or up to half more for as many records
constexpr double cellsPerLayerScale = 2;      // of the finest term
constexpr double firstLayerVariance = 0.06;   // of each term that changes
constexpr double explainedOfLayers = 1;       // share, for the prior of the variances
constexpr double gradientVariance = 3;        // of the widest lasting term, which is not fitted
constexpr double layerPriorUnit = 4;          // of variance: shares cannot explode as gaps do
constexpr double sharedBetweenOctaves = 0.25; // of the difference of their variances, in each round
constexpr double trendScalesAcross = 15;      // at the finest
constexpr int layerRounds = 5;
constexpr Index replicatesInFit = 6;  // that the traces are the mean of
constexpr double replicateSlack = 5;  // χ² that the solve of one may leave
constexpr double slackInFit = 40;     // which needs less
constexpr Index errorDraws = 64;      // which fix a standard error to 9 %
constexpr double sureOfChange = 0.95; // that no ground is wrongly outlined
constexpr double unlikelyGap = 0.01;  // chance, for a period to count as partly covered
constexpr double missedRecords = 12;  // to expect in empty periods, for them to count as unwatched

// Kinds. Measured by `kinds`.
constexpr Index findsForOwnField = 30;          // under which a kind takes the field that is usual among the others
constexpr Index fewestCommonKinds = 3;          // for their mean field to be better than the prior
constexpr double atlasSide = 400;               // cells, at most, unless their size is given
constexpr double cellsPerKindScale = 2;         // of the finest term of samples, that do for a map
constexpr double totalsSide = 160;              // cells, that the total of a whole region is taken on
constexpr double fewestRecordSquares = 48 * 48; // over the bounds of opportunistic records
constexpr double mostRecordSquares = 96 * 96;
constexpr double bytesOfKindAtWork = 400; // for each cell and thread

// Barriers and networks. Measured by `routes`, and by the tests against dense algebra.
constexpr Index replicatesOnGraph = 4;    // that the traces are the mean of
constexpr int roundsAmongBarriers = 3;    // of scoring, from the fit on the plane
constexpr Index mostExactBumps = 600;     // of the widest terms, in errors
constexpr double cellsPerSampleScale = 3; // of the finest term, for the ways between samples

// Plans. Measured by `plans`.
constexpr double mostPlanCells = 2000;
constexpr double possibleVariance = 0.2; // of each octave, before anything is found
constexpr int randomPlans = 6;           // that a plan is set against

// Comparisons. Measured by `comparisons` and `risks`.
constexpr double gainOfSquares = 3;    // times the information of the shared ground
constexpr double leastInformation = 5; // on a sliver of shared ground
constexpr Index fewestSquares = 12;
constexpr double mostImbalance = 20; // of the two efforts in a square
constexpr Index talliesForNoise = 16;
constexpr Index talliesForShuffling = 12;   // that give the variance of a residual
constexpr double firstRatioVariance = 0.1;  // of each octave
constexpr double faintestRatioTerm = 1e-4;  // it moves the ratio by a per cent
constexpr double mostUnseenVariance = 0.15; // of an octave, under an even ratio
constexpr double leastWideVariance = 0.3;   // of the widest octave
constexpr double peakScore = 12;            // squared score at which a peak's variance levels off
constexpr double clusterDeviation = 2;      // of a lone cluster's height
constexpr std::size_t mostClusters = 8;

} // namespace ppkrige::tuning
