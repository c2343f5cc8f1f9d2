#include "legend.h"

#include "../messages.h"
#include "core/support/quantile.h"
#include "core/support/ranges.h"
#include "core/survey/grid_size.h"

#include <qgsclassificationjenks.h>

#include <QLocale>
#include <array>
#include <cmath>
#include <numeric>

namespace ppkrige {
namespace {

using Colours = std::vector<QColor>;

/// Each darker than the last, so that it reads in grey and to the colour-blind. A print layout's legend draws them
/// opaque, so what is transparent is also nearly white.
Colours densityColours()
{
    return {{255, 255, 245, 0},  {254, 228, 140, 190}, {253, 180, 84, 215},
            {240, 112, 52, 230}, {196, 42, 72, 238},   {96, 16, 92, 245}};
}

Colours errorColours() { return {{240, 249, 235, 120}, {153, 216, 190, 200}, {44, 150, 140, 230}, {6, 62, 72, 245}}; }

Colours richnessColours()
{
    return {{255, 250, 215, 200}, {170, 214, 130, 220}, {52, 150, 100, 235}, {16, 62, 80, 245}};
}

/// After ColorBrewer's (Cynthia Brewer).
Colours divergingColours()
{
    return {{33, 102, 172, 235}, {146, 197, 222, 205}, {232, 232, 232, 130}, {244, 165, 130, 205}, {178, 24, 43, 235}};
}

QColor blendOf(const QColor &from, const QColor &to, double share)
{
    const auto mix = [&](int (QColor::*channel)() const) {
        return (from.*channel)() + qRound(std::clamp(share, 0.0, 1.0) * ((to.*channel)() - (from.*channel)()));
    };
    return {mix(&QColor::red), mix(&QColor::green), mix(&QColor::blue), mix(&QColor::alpha)};
}

QColor colourAlong(const Colours &colours, double share)
{
    const double position = share * static_cast<double>(colours.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(position), colours.size() - 2);
    return blendOf(colours[below], colours[below + 1], position - static_cast<double>(below));
}

/// The values must increase. The colours are spread evenly over them.
std::vector<Legend::Stop> stopsAt(const std::vector<double> &values, const Colours &colours,
                                  const std::function<QString(double)> &labelOf)
{
    std::vector<Legend::Stop> stops;
    for (const double value : values) {
        const double share =
            values.size() > 1 ? static_cast<double>(stops.size()) / static_cast<double>(values.size() - 1) : 0.4;
        stops.push_back({value, colourAlong(colours, share), labelOf(value)});
    }
    return stops;
}

/// A stop more, which changes no colour.
void mark(Legend &legend, double value, const QString &label, const QString &meaning)
{
    const auto isSame = [&](const Legend::Stop &stop) { return std::abs(stop.value - value) <= 0.004 * value; };
    if (const auto same = std::find_if(legend.stops.begin(), legend.stops.end(), isSame); same != legend.stops.end())
        same->label = tr("{} ({})", same->label, meaning);
    else
        legend.stops.insert(std::find_if(legend.stops.begin(), legend.stops.end(),
                                         [&](const Legend::Stop &stop) { return stop.value > value; }),
                            {value, legend.colourAt(value), tr("{} ({})", label, meaning)});
}

/// The nearest of 1, 1.5, 2, 3, 5 and 7 times a power of ten, which are about even on a log scale.
double roundNumberNear(double value)
{
    const double step = std::round(6 * std::log10(value));
    const double decade = std::floor(step / 6);
    return std::array{1.0, 1.5, 2.0, 3.0, 5.0, 7.0}.at(std::lround(step - 6 * decade)) * std::pow(10.0, decade);
}

/// Enough of the cells with data to tell their spread, in increasing order.
std::vector<double> sortedSampleOf(const Raster &values, double factor)
{
    std::vector<double> sample;
    // An odd step does not keep to the same few columns.
    for (Index cell = 0; cell < values.size(); cell += values.size() / 100000 * 2 + 1)
        if (std::isfinite(values[cell]))
            sample.push_back(factor * values[cell]);
    std::sort(sample.begin(), sample.end());
    return sample;
}

/// By the densities at which the points lie, so that empty ground has no say.
double topOfDensities(std::vector<double> sample)
{
    sample.erase(sample.begin(), std::upper_bound(sample.begin(), sample.end(), 0.0));
    if (sample.empty())
        return 1;
    std::vector<double> held(sample.size());
    std::partial_sum(sample.begin(), sample.end(), held.begin());
    const auto under = [&](double share) {
        return sample[std::lower_bound(held.begin(), held.end(), share * held.back()) - held.begin()];
    };
    // Peaks that hold many of the points must not leave the rest pale, and an even map must stay so.
    const double top = std::min({under(0.95), 4 * under(0.5), 10 * under(0.25)});
    return roundNumberNear(std::max(top, 6 * held.back() / static_cast<double>(sample.size())));
}

std::vector<double> stepsUpTo(double top)
{
    const auto under = [&](double sixthsOfDecade) { return roundNumberNear(top * std::pow(10, -sixthsOfDecade / 6)); };
    return {0, under(6), under(4), under(2), under(1), top};
}

/// Labels for densities up to `top`, which like them is per `unit`.
std::function<QString(double)> densityLabels(const AreaUnit &unit, double top)
{
    const AreaUnit shown = unit.suiting(top);
    return [shown, times = shown.squareMetres / unit.squareMetres](double value) {
        return value == 0 ? tr("0") : tr("{} per {}", toDigits(value * times, 3), shown.name);
    };
}

QString headingOf(const QString &things, const AreaUnit &unit)
{
    return unit.perEffort ? tr("{}, per unit of effort", things) : things;
}

/// They are round. An error or a richness is never near zero, and its pattern would be lost in steps from there.
std::vector<double> evenStepsOver(const std::vector<double> &sample)
{
    if (sample.empty() || !(sample.back() > 0))
        return {0, 1};
    const double top = std::max(quantileOf(sample, 0.99), 0.02 * sample.back());
    const double step = roundSizeUp(std::max(top - sample.front(), 0.2 * top) / 5);
    std::vector<double> steps;
    for (double count = std::floor(sample.front() / step); steps.size() < 3 || steps.back() < top; ++count)
        steps.push_back(count * step);
    return steps;
}

/// Of increasing values, without those that come out the same.
std::vector<double> roundedUp(std::vector<double> tops, int digits)
{
    const double least = 1e-3 * tops.back();
    // A hair above, or rounding could leave the highest value out of its class.
    for (double &top : tops)
        top = toDigits(std::max(top, least) * (1 - 1e-12), digits, true) * (1 + 1e-9);
    tops.erase(std::unique(tops.begin(), tops.end()), tops.end());
    return tops;
}

Legend openAbove(Legend legend)
{
    legend.stops.back().label = tr("{} or more", legend.stops.back().label);
    return legend;
}

QString perCentOf(double share) { return tr("{} %", 100 * share); }

} // namespace

QColor Legend::colourAt(double value) const
{
    const auto above =
        std::find_if(stops.begin(), stops.end() - 1, [&](const Stop &stop) { return stop.value >= value; });
    if (classed || above == stops.begin())
        return above->colour;
    const Stop &below = *(above - 1);
    return blendOf(below.colour, above->colour, (value - below.value) / (above->value - below.value));
}

Legend opaque(Legend legend)
{
    for (Legend::Stop &stop : legend.stops) {
        const auto overWhite = [&](int part) { return 255 - (255 - part) * stop.colour.alpha() / 255; };
        stop.colour = {overWhite(stop.colour.red()), overWhite(stop.colour.green()), overWhite(stop.colour.blue())};
    }
    return legend;
}

Legend lineLegend(double mean, double highest, const AreaUnit &unit, const Presentation &presentation)
{
    const double top = toDigits(highest * unit.squareMetres, 2, true);
    std::vector<double> tops;
    // A line that is no worse than usual stays grey, and an even network has no other.
    for (const double times : {1.2, 2.0, 4.0, 8.0})
        if (const double value = roundNumberNear(times * mean * unit.squareMetres); value < top)
            tops.push_back(value);
    tops.push_back(top);
    const Colours colours{{175, 175, 175}, {250, 190, 70}, {240, 112, 52}, {196, 42, 72}, {96, 16, 92}};
    Legend legend{unit.label(), unit.squareMetres, headingOf(presentation.quantityOr(tr("Number")), unit), {}, true};
    for (const double value : tops)
        legend.stops.push_back({value, colours[legend.stops.size()], tr("up to {} per {}", value, unit.name)});
    return legend;
}

Legend shareLegend(const Raster &share)
{
    const double top = std::min(1.0, topOfDensities(sortedSampleOf(share, 1)));
    return openAbove({tr("share of the records"), 1, tr("Share of all records, and no density"),
                      stopsAt(stepsUpTo(top), densityColours(), perCentOf)});
}

Legend richnessLegend(const Raster &richness, const QString &heading)
{
    return openAbove({tr("kinds"), 1, heading,
                      stopsAt(evenStepsOver(sortedSampleOf(richness, 1)), richnessColours(),
                              [](double value) { return tr("{}", value); })});
}

Legend densityLegend(const Raster &density, const AreaUnit &unit, const Presentation &presentation, double threshold)
{
    const double top = presentation.colourLimit > 0 ? presentation.colourLimit
                                                    : topOfDensities(sortedSampleOf(density, unit.squareMetres));
    const auto labelOf = densityLabels(unit, top);
    Legend legend = openAbove({unit.label(), unit.squareMetres, headingOf(presentation.quantityOr(tr("Number")), unit),
                               stopsAt(stepsUpTo(top), densityColours(), labelOf)});
    if (const double value = threshold * unit.squareMetres; value > 0)
        mark(legend, value, labelOf(value), tr("threshold"));
    return legend;
}

Legend classLegend(const std::vector<double> &densities, const AreaUnit &unit, const Presentation &presentation)
{
    constexpr int classes = 5;
    std::vector<double> tops;
    for (const double density : densities)
        if (std::isfinite(density))
            tops.push_back(density * unit.squareMetres);
    if (tops.empty())
        tops.push_back(0);
    std::sort(tops.begin(), tops.end());
    tops.erase(std::unique(tops.begin(), tops.end()), tops.end());
    // With fewer values, QGIS's classes overlap.
    if (tops.size() > classes) {
        const double highest = tops.back();
        const QList<QgsClassificationRange> ranges =
            QgsClassificationJenks().classes(QList<double>(tops.begin(), tops.end()), classes);
        tops.resize(ranges.size());
        std::transform(ranges.begin(), ranges.end(), tops.begin(),
                       [](const QgsClassificationRange &range) { return range.upperBound(); });
        tops.back() = highest;
    }
    const std::vector<double> coarse = roundedUp(tops, 1);
    const std::vector<double> fine = roundedUp(tops, 2);
    tops = coarse.size() < fine.size() ? fine : coarse;

    const auto labelOf = densityLabels(unit, tops.back());
    Colours colours = densityColours();
    colours.front() = {255, 248, 205, 140};
    return {unit.label(), unit.squareMetres, headingOf(presentation.quantityOr(tr("Number")), unit),
            stopsAt(tops, colours, [&](double top) { return top > 0 ? tr("up to {}", labelOf(top)) : labelOf(0); }),
            true};
}

Legend errorLegend(const Raster &error, const AreaUnit &unit)
{
    const std::vector<double> steps = evenStepsOver(sortedSampleOf(error, unit.squareMetres));
    return openAbove({unit.label(), unit.squareMetres, headingOf(tr("Standard error"), unit),
                      stopsAt(steps, errorColours(), densityLabels(unit, steps.back()))});
}

Legend varianceLegend(const Raster &variance, const AreaUnit &unit)
{
    const QString squared = tr("{}, squared", unit.label());
    return openAbove({squared, square(unit.squareMetres), squared,
                      stopsAt(evenStepsOver(sortedSampleOf(variance, square(unit.squareMetres))), errorColours(),
                              [](double value) { return tr("{}", value); })});
}

Legend residualLegend(const Raster &residuals)
{
    std::vector<double> sample = sortedSampleOf(residuals, 1);
    sample.push_back(0);
    const double half = roundSizeUp(std::max({-quantileOf(sample, 0.01), quantileOf(sample, 0.99), 2.0}) / 2);
    return {{},
            1,
            tr("Observed less predicted"),
            stopsAt({-2 * half, -half, 0, half, 2 * half}, divergingColours(),
                    [](double value) { return tr("{}", value); })};
}

double peopleSuiting(double rate) { return rate >= 0.1 ? 1 : rate >= 1e-3 ? 1e3 : 1e5; }

QString perPeopleInWords(double people)
{
    return people == 1 ? tr("per person") : tr("per {}", QLocale(QLocale::English).toString(people, 'g', 12));
}

QString rateInWords(double rate, double people)
{
    return tr("{} {}", toDigits(rate * people, 3), perPeopleInWords(people));
}

QString RatioScale::labelOf(double value) const
{
    return per > 0 ? rateInWords(value / per, per != 1 ? per : peopleSuiting(neutral)) : tr("{}", toDigits(value, 3));
}

Legend rateClasses(std::vector<double> rates, const RatioScale &scale)
{
    eraseIf(rates, [](double rate) { return std::isnan(rate); });
    const double seen = std::max(quantileOf(rates, 0.95) / scale.neutral, scale.neutral / quantileOf(rates, 0.05));
    // Rates that hardly differ must stay pale.
    const double widest = std::clamp(seen, 1.3, 1e6);
    const double highest = *std::max_element(rates.begin(), rates.end());
    std::vector<double> tops;
    for (const double power : {-0.9, -0.3, 0.3, 0.9})
        tops.push_back(toDigits(scale.neutral * std::pow(widest, power), 2));
    tops.push_back(1.001 * std::max(highest, widest * tops.back()));
    Legend legend{scale.unit, 1, scale.heading,
                  stopsAt(tops, divergingColours(), [&](double top) { return tr("up to {}", scale.labelOf(top)); }),
                  true};
    legend.stops.back().label = tr("over {}", scale.labelOf(tops[3]));
    return legend;
}

Legend ratioLegend(const Raster &ratio, const RatioScale &scale, const Presentation &presentation)
{
    const double neutral = scale.neutral;
    const std::vector<double> sample = sortedSampleOf(ratio, 1);
    const double seen =
        sample.empty() ? 1 : std::max(quantileOf(sample, 0.998) / neutral, neutral / quantileOf(sample, 0.02));
    // A map with little in it must stay pale, and five round numbers must differ.
    const double widest = std::clamp(seen, neutral == 1 ? 2 : 2.6, 1e6);
    const double top =
        presentation.colourLimit > neutral ? presentation.colourLimit : roundNumberNear(neutral * widest);
    const auto labelOf = [&](double value) { return scale.labelOf(value); };
    const auto at = [&](double power) {
        const double value = neutral * std::pow(top / neutral, power);
        return top < 2 * neutral ? value : roundNumberNear(value);
    };
    Legend legend = openAbove({scale.unit, 1, scale.heading,
                               stopsAt({at(-1), at(-0.5), neutral, at(0.5), top}, divergingColours(), labelOf)});
    legend.stops.front().label = tr("{} or less", legend.stops.front().label);
    if (scale.per > 0)
        mark(legend, neutral, labelOf(neutral), tr("overall"));
    // A threshold that is far off would only stretch the legend.
    if (scale.threshold > legend.stops.front().value / 10 && scale.threshold < 10 * top &&
        (scale.per == 0 || scale.threshold != neutral))
        mark(legend, scale.threshold, labelOf(scale.threshold), tr("threshold"));
    return legend;
}

QString changeInWords(double ratio)
{
    return ratio == 1 ? tr("none")
                      : tr("{}{} %", QString(ratio > 1 ? "+" : "−"), toDigits(100 * std::abs(ratio - 1), 2));
}

Legend changeLegend(const Raster &ratio, double steps, const QString &step)
{
    const std::vector<double> sample = sortedSampleOf(ratio, 1);
    const double seen = sample.empty() ? 1 : std::max(quantileOf(sample, 0.998), 1 / quantileOf(sample, 0.002));
    // Less than a doubling over the whole series stays pale.
    const double top = 1 + roundNumberNear(std::max(seen, std::pow(2, 1 / steps)) - 1);
    return {tr("ratio"), 1, tr("Change {}", step),
            stopsAt({1 / top, 1 / std::sqrt(top), 1, std::sqrt(top), top}, divergingColours(), changeInWords)};
}

Legend exceedanceLegend(const QString &threshold, double confidence)
{
    const Colours colours{{250, 253, 255, 0}, {212, 228, 242, 200}, {168, 200, 228, 220}};
    Legend legend{tr("0 to 1"), 1, tr("Of exceeding {}", threshold), stopsAt({0, 0.5, 1}, colours, perCentOf)};
    mark(legend, confidence, perCentOf(confidence), tr("hotspot"));
    return legend;
}

Legend eitherWayLegend(const QString &threshold, double confidence)
{
    const double tail = (1 - confidence) / 2;
    Legend legend{tr("0 to 1"), 1, tr("Of exceeding {}", threshold),
                  stopsAt({0, 0.25, 0.5, 0.75, 1}, divergingColours(), perCentOf)};
    mark(legend, tail, perCentOf(tail), tr("surely lower"));
    mark(legend, 1 - tail, perCentOf(1 - tail), tr("surely higher"));
    return legend;
}

} // namespace ppkrige
