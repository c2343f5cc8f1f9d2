#include "distance_report.h"

#include "../../messages.h"
#include "../../report/page.h"
#include "core/distance/detection/detection_probability.h"
#include "core/distance/detection_design.h"
#include "core/support/quantile.h"
#include "core/support/ranges.h"
#include "core/support/special_functions.h"

#include <array>
#include <cmath>

namespace ppkrige {
namespace {

using Column = DetectionDesign::Column;

/// Okabe and Ito's, which colour-blind readers can tell apart.
constexpr std::array curveColours{"#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00"};

QStringList rowOf(const DistanceSurvey &survey, std::size_t effect, double confidence)
{
    const DetectionFit &fit = survey.detection();
    const Column &column = survey.design->columns()[effect];
    const DetectionCovariate &covariate = survey.design->covariates()[column.covariate];
    const double step = column.isOfClass() ? 1 : std::pow(10, std::round(std::log10(column.deviation)));
    std::vector<double> slopes(fit.parameterCount());
    slopes[fit.function->parameters().size() + effect] = step / column.deviation;
    const double logRatio = fit.effects[effect] * step / column.deviation;
    const double margin = normalQuantile((1 + confidence) / 2) * std::sqrt(fit.varianceOf(slopes));
    const auto ratio = [](double logarithm) { return toText(std::exp(logarithm), 3); };
    // A curve that does not fall within the truncation could have any scale.
    const bool isKnown = margin > 0 && std::abs(logRatio) + margin < std::log(1000);
    return {tr("{}", covariate.name),
            column.isOfClass()
                ? tr("{} against {}", covariate.classes[column.level], covariate.classes[column.reference])
                : tr("{} more", step),
            isKnown ? tr("{}", ratio(logRatio)) : tr("not determined"),
            isKnown ? tr("{} to {}", ratio(logRatio - margin), ratio(logRatio + margin)) : QString()};
}

/// The commonest classes, or a low, a middle and a high value.
std::vector<double> valuesToShow(const DistanceSurvey &survey, Index covariate)
{
    std::vector<std::pair<double, double>> byShare;
    for (std::size_t k = 0; k < survey.design->columns().size(); ++k) {
        const Column &column = survey.design->columns()[k];
        if (column.covariate != covariate)
            continue;
        if (!column.isOfClass()) {
            const std::vector<double> all =
                mapped(survey.distances.covariates, [&](const auto &row) { return row[k]; });
            std::vector<double> values = mapped(std::array{0.05, 0.5, 0.95}, [&](double share) {
                return column.mean + column.deviation * quantileOf(all, share);
            });
            values.erase(std::unique(values.begin(), values.end()), values.end());
            return values;
        }
        if (byShare.empty())
            byShare.emplace_back(1, column.reference);
        byShare.emplace_back(column.mean, column.level);
    }
    std::sort(byShare.rbegin(), byShare.rend());
    byShare.resize(std::min(byShare.size(), curveColours.size()));
    return mapped(byShare, [](const auto &entry) { return entry.second; });
}

void addCurves(Page &page, const DistanceSurvey &survey, Index number)
{
    const std::vector<double> values = valuesToShow(survey, number);
    if (values.empty())
        return;
    const std::vector<DetectionCovariate> &covariates = survey.design->covariates();
    const std::vector<std::string> &classes = covariates[number].classes;
    Chart chart = chartOfDetection(survey.distances);
    const Chart::Values along = distancesAlong(survey.distances);
    Sighting average;
    average.covariates.resize(covariates.size(), noData);
    std::vector<std::string> probabilities;
    for (std::size_t k = 0; k < values.size(); ++k) {
        average.covariates[number] = values[k];
        const auto function = survey.detection().functionFor(survey.design->rowOf(average));
        const QString name = classes.empty() ? tr("{}", std::abs(values[k]) < 1e-9 ? 0 : toDigits(values[k], 3))
                                             : tr("{}", classes[static_cast<std::size_t>(values[k])]);
        chart.add(Chart::Mark::Line, name.left(12), curveColours.at(k), along,
                  mapped(along, [&](double distance) { return function->at(distance); }));
        probabilities.push_back(say("{} for {}", toText(probabilityOn(survey.distances, *function), 2), name));
    }
    page.figure(chart.svg(), tr(R"(The curves by "{}"{}. The probability of detection is {}.)", covariates[number].name,
                                covariates.size() > 1 ? say(", with the other covariates at their average") : "",
                                listInWords(probabilities)));
}

} // namespace

void addDetectionEffects(Page &page, const DistanceSurvey &survey, double confidence)
{
    if (survey.detection().effects.empty())
        return;
    page.heading(tr("Covariates of detection"));
    std::vector<QStringList> rows{{tr("Covariate"), tr("Change"), tr("Ratio"), tr("{} % interval", 100 * confidence)}};
    for (std::size_t effect = 0; effect < survey.detection().effects.size(); ++effect)
        rows.push_back(rowOf(survey, effect, confidence));
    page.table(rows);
    page.paragraph(tr("A ratio is that of the function's scale: at 2, a group is seen as well from twice as far. The "
                      "scale in the table above is that for the commonest class and the mean of each number."));
    for (Index number = 0; number < length(survey.design->covariates()); ++number)
        addCurves(page, survey, number);
}

} // namespace ppkrige
