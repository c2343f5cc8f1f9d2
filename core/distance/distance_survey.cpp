#include "distance_survey.h"

#include "../support/errors.h"
#include "../support/quantile.h"
#include "../support/ranges.h"
#include "../support/text.h"
#include "bands.h"
#include "checks.h"
#include "detection/distance_likelihood.h"
#include "detection_design.h"
#include "segments.h"
#include "size_map.h"

#include <cmath>
#include <set>
#include <tuple>

namespace ppkrige {
namespace {

using Fate = Attributed::Fate;

/// In rising order.
std::vector<double> knownDistances(const std::vector<Sighting> &sightings, const Progress &progress)
{
    std::vector<double> known;
    for (const Sighting &sighting : sightings)
        if (!std::isnan(sighting.distance))
            known.push_back(sighting.distance);
    const std::size_t lacking = sightings.size() - known.size();
    if (lacking > known.size())
        throw InputError(
            text("Most sightings have no distance: {recorded distances} is blank in {} of {}. Choose another "
                 "field, or leave it out to have the distances measured. Remove any rows that only mark a "
                 "transect with no sightings.",
                 lacking, sightings.size()));
    if (lacking > 0)
        progress.warn(text(
            "{} sightings have no distance. They count in the map and the totals, as if their distances "
            "were like the others'. Remove any that were seen off effort, or only mark a transect with no sightings.",
            lacking));
    std::sort(known.begin(), known.end());
    return known;
}

/// The rule of Buckland et al. (2001). It ends between two distances, since either may be a heap.
double usualTruncation(std::vector<double> sorted, double leftTruncation, Sampler sampler, const Progress &progress)
{
    if (sorted.back() <= leftTruncation)
        throw InputError(text("No distance exceeds the {left truncation} of {} m. It is how far from the transect the "
                              "search began.",
                              leftTruncation));
    eraseIf(sorted, [&](double distance) { return distance < leftTruncation; });
    const Index percent = sampler == Sampler::Lines ? 5 : 10;
    const double last = sorted[length(sorted) - 1 - length(sorted) * percent / 100];
    const auto next = std::upper_bound(sorted.begin(), sorted.end(), last);
    const auto same = std::lower_bound(sorted.begin(), sorted.end(), last);
    const double stepBefore = same == sorted.begin() ? last - leftTruncation : last - same[-1];
    const double truncation = last + (next == sorted.end() ? stepBefore : std::min(*next - last, last / 2)) / 2;
    progress.inform(
        text("No {truncation} was given, so it is {} m, by the usual rule for {}: leave out the furthest {} % "
             "of the distances.",
             truncation, sampler == Sampler::Lines ? text("lines") : text("points"), percent));
    return truncation;
}

Index countOf(const std::vector<Attributed> &attributed, Fate fate)
{
    return countIf(attributed, [&](const Attributed &one) { return one.fate == fate; });
}

/// From each sighting to the nearest transect. They become its distance if that is to be measured.
std::vector<double> measure(std::vector<Sighting> &sightings, const Transects &transects,
                            const DistanceOptions &options, const Progress &progress)
{
    std::vector<double> offsets(sightings.size());
    forEachTask(length(sightings), progress, [&](Index k) {
        offsets[k] = transects.distanceTo(sightings[k]);
        sightings[k].distance = options.measure ? offsets[k] : std::abs(sightings[k].distance);
    });
    return offsets;
}

/// Some are drawn by lot, and the order of the records must not bear on that.
void sortByPlace(std::vector<Sighting> &sightings)
{
    const auto known = [](double value) { return std::fmax(value, -infinity); };
    const auto key = [&](const Sighting &of) {
        return std::tuple{of.x, of.y, known(std::abs(of.distance)), of.count, mapped(of.covariates, known)};
    };
    std::sort(sightings.begin(), sightings.end(),
              [&](const Sighting &one, const Sighting &other) { return key(one) < key(other); });
}

/// Several times the error of a GPS, and less for a narrow strip, which small bends do lengthen.
double wobbleFor(const std::vector<Sighting> &sightings, double truncation)
{
    std::vector<double> known{0};
    for (const Sighting &sighting : sightings)
        if (!std::isnan(sighting.distance))
            known.push_back(sighting.distance);
    return std::clamp(4 * (truncation > 0 ? truncation : quantileOf(known, 0.95)), 20.0, 30.0);
}

void accountForDropped(const std::vector<Attributed> &attributed, const Distances &distances, double furthest,
                       const Progress &progress)
{
    progress.inform(text("{} sightings lie beyond the truncation of {} m, and are left out.",
                         countOf(attributed, Fate::BeyondTruncation), distances.truncation));
    if (distances.leftTruncation > 0)
        progress.inform(text("{} sightings lie within the left truncation of {} m, and are left out.",
                             countOf(attributed, Fate::WithinLeftTruncation), distances.leftTruncation));
    if (const Index astray = countOf(attributed, Fate::Astray); astray > 0)
        progress.warn(text("{} sightings lie over {} m from every transect, and are left out. If they were seen on "
                           "effort, correct their places or add their transects.",
                           astray, furthest));
    if (const Index past = countOf(attributed, Fate::BeyondEnds); past > 0)
        progress.inform(text("{} sightings lie past the end of their line, and are left out.", past));
    if (static_cast<double>(distances.values.size()) < fewestPointsToFit)
        throw InputError(text("It takes at least {} sightings to fit a detection function, and only {} have a distance "
                              "within the truncation of {} m. Add sightings, or give a longer {truncation}.",
                              fewestPointsToFit, distances.values.size(), distances.truncation));
}

/// A survey that is all one sample is taken part by part, or else in ten stretches.
std::vector<Index> samplesOf(const Segments &segments, const Transects &transects)
{
    constexpr Index stretches = 10;
    std::set<Index> named;
    for (const Transect &transect : transects.all())
        named.insert(transect.sample);
    std::vector<Index> samples = segments.transectOfEach();
    for (Index k = 0; k < length(samples); ++k)
        if (named.size() > 1)
            samples[k] = transects.all()[samples[k]].sample;
        else if (transects.all().size() == 1)
            samples[k] = k * stretches / length(samples);
    return samples;
}

std::string rivalInWords(const DetectionFit &used, const DetectionFit &rival)
{
    const double factor = std::round(100 * used.probability / rival.probability) / 100;
    return rival.aic < used.aic
               ? text(" The {} is not used, though its AIC is {} less: its fit ends on the bound of what these "
                      "distances can show. It would make the total {} times as large.",
                      rival.function->name(), used.aic - rival.aic, factor)
               : text(" Its AIC is {} less than that of the {}, which would make the total {} times as large.",
                      rival.aic - used.aic, rival.function->name(), factor);
}

void logSurvey(const DistanceSurvey &survey, const Progress &progress)
{
    const Distances &distances = survey.distances;
    progress.inform(distances.sampler == Sampler::Lines
                        ? text("{} sightings along {} km of effort, cut into {} segments.", survey.sightings.size(),
                               survey.effort() / 1000, survey.groups.plots.size())
                        : text("{} sightings in {} visits to {} points.", survey.sightings.size(), survey.effort(),
                               survey.groups.plots.size()));
    const DetectionFit &fit = survey.detection();
    const std::string rival = survey.rival() ? rivalInWords(fit, *survey.rival()) : "";
    progress.inform(text("Detection function: {}, {}. The probability of detection is {}, standard error {}.{}",
                         fit.function->name(), fit.function->describe(), fit.probability,
                         fit.probability * std::sqrt(fit.relativeVariance), rival));
    if (const DetectionFit &plain = survey.fits[survey.fits.size() / 2]; !fit.effects.empty())
        progress.inform(text("Its AIC is {} {} than the best without covariates.", std::abs(plain.aic - fit.aic),
                             fit.aic < plain.aic ? text("less") : text("more")));
    if (survey.signs)
        progress.inform(text("The sightings are of signs. The map and the totals are of animals, at {} signs each.",
                             survey.signs->perAnimal));
    if (survey.conventional.meanSize != 1)
        progress.inform(
            text("The model is of the groups. The map is of individuals: the groups times their mean size of {}{}.",
                 survey.conventional.meanSize, survey.sizes->varies() ? text(", which varies over the ground") : ""));
}

/// Fills in the design, the distances' covariates and the fits.
void fitDistances(DistanceSurvey &survey, const std::vector<Sighting> &sightings,
                  const std::vector<Attributed> &attributed, const DistanceProtocol &options, const Progress &progress)
{
    std::vector<Sighting> fitted;
    for (std::size_t k = 0; k < sightings.size(); ++k)
        if (attributed[k].fate == Fate::Counted && !std::isnan(attributed[k].distance))
            fitted.push_back(sightings[k]);
    survey.design = std::make_shared<DetectionDesign>(options.covariates, fitted, progress);
    if (!survey.design->columns().empty())
        survey.distances.covariates = mapped(fitted, [&](const Sighting &one) { return survey.design->rowOf(one); });
    survey.fits = fitDetection(survey.distances, options.detection, progress);
    warnOfDistances(survey.distances, survey.detection(), progress);
    warnOfSizeBias(survey.distances, survey.detection(), mapped(fitted, &Sighting::count), progress);
}

/// Each stands for the groups like it that were missed (Marques and Buckland, 2003).
DistanceSurvey::Counted countedIn(Index segment, const Sighting &sighting, const DistanceSurvey &survey)
{
    if (survey.detection().effects.empty())
        return {segment};
    const Detectability own(survey.detection(), survey.design->rowOf(sighting), survey.distances);
    return {segment, survey.detection().probability / own.probability, own.slopes};
}

/// Fills in what follows from the attribution and the detection function.
void countInSegments(DistanceSurvey &survey, const std::vector<Sighting> &sightings,
                     const std::vector<Attributed> &attributed, const Segments &segments, const Transects &transects,
                     const Progress &progress)
{
    std::vector<Plot> plots = segments.plots();
    survey.individuals.resize(plots.size());
    for (std::size_t k = 0; k < sightings.size(); ++k) {
        if (attributed[k].fate != Fate::Counted)
            continue;
        progress.check();
        const auto &own = survey.counted.emplace_back(countedIn(attributed[k].segment, sightings[k], survey));
        plots[own.segment].count += own.weight;
        survey.individuals[own.segment] += own.weight * sightings[k].count;
        survey.sightings.push_back(sightings[k]);
    }
    for (Plot &plot : plots)
        plot.effort *= survey.detection().probability;
    survey.groups = Survey(std::move(plots));
    survey.groups.plotsAreSamples = true;
    survey.groups.findsAreWeighted = !survey.detection().effects.empty();
    survey.strips = segments.strips();
    survey.sampleOfEach = samplesOf(segments, transects);
    survey.conventional = estimateByStrata(survey, std::vector<Index>(survey.sampleOfEach.size()), {1}).strata.front();
    survey.isOneTransect = transects.all().size() == 1;
    if (survey.isOneTransect)
        progress.inform(
            text("There is only one transect, so the conventional error is {}.", survey.basisOfEncounterError()));
}

} // namespace

const DetectionFit *DistanceSurvey::rival() const
{
    return fits.size() > 1 && fits[1].effects.size() == fits[0].effects.size() ? &fits[1] : nullptr;
}

double DistanceSurvey::varianceOfDetection(const std::function<double(Index)> &factorOf) const
{
    std::vector<double> slopes(detection().parameterCount());
    double total = 0;
    for (std::size_t k = 0; k < counted.size() && !detection().effects.empty(); ++k) {
        const double own = factorOf(counted[k].segment) * counted[k].weight * sightings[k].count;
        total += own;
        for (std::size_t parameter = 0; parameter < slopes.size(); ++parameter)
            slopes[parameter] += own * counted[k].slopes[parameter];
    }
    return total > 0 ? detection().varianceOf(slopes) / square(total) : detection().relativeVariance;
}

double DistanceSurvey::effort() const
{
    return groups.searchedArea() / detection().probability /
           ((distances.sampler == Sampler::Lines ? 2 : 2 * pi) * distances.searchedGround());
}

std::string DistanceSurvey::basisOfEncounterError() const
{
    return conventional.samples == 1 ? text("that of a Poisson count")
           : isOneTransect           ? text("that between {} stretches of the line", conventional.samples)
                                     : text("that between {} transects", conventional.samples);
}

DistanceSurvey surveyByDistance(std::vector<Sighting> sightings, const Transects &logged,
                                const DistanceOptions &options, const Progress &progress)
{
    return surveyByProtocol(std::move(sightings), logged, {options}, progress);
}

DistanceSurvey surveyByProtocol(std::vector<Sighting> sightings, const Transects &logged, const DistanceProtocol &given,
                                const Progress &progress)
{
    if (static_cast<double>(sightings.size()) < fewestPointsToFit)
        throw InputError(
            text("It takes at least {} sightings to fit a detection function, and there are {}. Add further visits.",
                 fewestPointsToFit, sightings.size()));
    if (given.signs && !(given.signs->perAnimal > 0 && given.signs->standardError >= 0))
        throw InputError(text("{signs} is {}. It is how many signs one animal stands for, so it must be above zero.",
                              given.signs->perAnimal));
    const DistanceProtocol options = withBandsSettled(given, sightings, progress);
    sortByPlace(sightings);
    const std::vector<double> offsetsAsLogged = measure(sightings, logged, options, progress.part(0, 0.05));
    const Transects transects(logged, wobbleFor(sightings, options.truncation), progress);
    const std::vector<double> offsets = measure(sightings, transects, options, progress.part(0.05, 0.1));
    accountForWobble(logged, transects, offsets, options, progress);
    requireVisitsApartFromSightings(sightings, transects);
    const std::vector<double> known = knownDistances(sightings, progress);
    const bool confirmed = !options.measure && compareWithPlaces(sightings, offsets, progress);
    if (options.measure)
        requireNearTransects(offsets,
                             options.truncation > 0 ? 3 * options.truncation
                                                    : std::max(transects.bounds().longerSide() / 4, 1000.0),
                             options.truncation > 0);
    // Places on a track that wobbles are off the line that is left without that.
    compareWithTruncation(options.measure ? offsetsAsLogged : known, options, progress);
    const double truncation = options.truncation > 0
                                  ? options.truncation
                                  : usualTruncation(known, options.leftTruncation, transects.sampler(), progress);
    if (!options.measure)
        requireNearTransects(offsets, std::max(distanceAstray(truncation, offsets), confirmed ? known.back() : 0),
                             true);
    questionStations(transects, truncation, options, progress);
    if (!confirmed)
        compareWithTransects(sightings, transects, truncation, options, progress);

    const Distances frame{transects.sampler(), truncation, {}, options.leftTruncation, options.bands};
    const Segments segments(transects, frame, progress);
    const Progress attributing = progress.part(0.1, 0.5);
    const std::vector<Attributed> attributed =
        options.measure ? attributeMeasured(sightings, offsets, segments, frame, options.detection, attributing)
                        : attributeRecorded(sightings, offsets, segments, frame, attributing);
    DistanceSurvey survey;
    survey.placesAreTrue = options.measure || confirmed;
    if (survey.placesAreTrue)
        warnIfOneSided(sightings, transects, progress);
    survey.distances = distancesOf(attributed, frame);
    survey.beyondTruncation = countOf(attributed, Fate::BeyondTruncation);
    accountForDropped(attributed, survey.distances, distanceAstray(truncation, offsets), progress);
    survey.signs = options.signs;
    fitDistances(survey, sightings, attributed, options, progress);
    countInSegments(survey, sightings, attributed, segments, transects, progress);
    survey.repeatedVisits = anyOf(transects.all(), [](const Transect &transect) { return transect.visits > 1; });
    const std::vector<double> weights = mapped(survey.counted, &DistanceSurvey::Counted::weight);
    warnOfHeavyWeights(weights, progress);
    survey.sizes = std::make_shared<SizeMap>(survey.sightings, weights, truncation, progress.part(0.5, 1));
    logSurvey(survey, progress);
    return survey;
}

} // namespace ppkrige
