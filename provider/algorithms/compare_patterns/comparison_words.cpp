#include "../../messages.h"
#include "comparison_report.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

QString percent(double share)
{
    const double size = std::abs(100 * share);
    return QString::number(share < 0 ? std::min(size, 99.9) : size, 'f', size < 2 || (share < 0 && size > 99) ? 1 : 0);
}

QString change(double ratio) { return tr(ratio < 1 ? "down {} %" : "up {} %", percent(ratio - 1)); }

/// "down 31 % (18 to 42)"
QString changeInWords(double ratio, const Interval &interval)
{
    if (interval.holds(1))
        return tr("no sure change, but anything from {} to {}", change(interval.lower), change(interval.upper));
    const auto [least, most] =
        ratio < 1 ? std::pair(interval.upper, interval.lower) : std::pair(interval.lower, interval.upper);
    return tr("{} ({} to {})", change(ratio), percent(least - 1), percent(most - 1));
}

QString overallInWords(const ComparisonFindings &findings)
{
    const double ratio = findings.model.overall;
    const double confidence = findings.options.confidence;
    const Interval interval = findings.model.interval(confidence);
    const double per = findings.ofPeople() ? findings.peopleInWords() : 1;
    const auto rounded = [&](double value) {
        return roundedRatio(per * value, per * (interval.upper - interval.lower));
    };
    const QString limits =
        tr("{} % interval {} to {}", 100 * confidence, rounded(interval.lower), rounded(interval.upper));
    if (findings.ofPeople())
        return per > 1 ? tr("The overall rate is {} per {} people ({}).", rounded(ratio), per, limits)
                       : tr("The cases number {} times the population ({}).", rounded(ratio), limits);
    const bool unequal =
        std::abs(findings.model.pairing.cases() / findings.model.pairing.controls() / ratio - 1) > 0.01;
    QString overall =
        tr("Overall{}, {} is {} times as dense as {} ({}).", unequal ? say(", and for equal searching") : "",
           findings.casesName, rounded(ratio), findings.controlsName, limits);
    if (!findings.options.relative)
        return tr("{} That is {}.", overall, changeInWords(ratio, interval));
    // Controls are as many as were drawn, so next to them a change means nothing.
    if (ratio < 0.2 || ratio > 5)
        return overall;
    return tr("{} If these are two surveys of one population, that is {}.", overall, changeInWords(ratio, interval));
}

QString pValueInWords(double chance)
{
    if (chance <= 0.01)
        return tr("p ≤ 0.01");
    const QString value = tr("p = {}", QString::number(chance, 'f', chance < 0.1 ? 3 : 2));
    return chance > ratioSignificance && chance < 0.1 ? tr("{}, where {} or less is needed", value, ratioSignificance)
                                                      : value;
}

QString areasInWords(const ComparisonFindings &findings)
{
    const RatioOptions &options = findings.options;
    const QString bar = !options.relative        ? findings.thresholdInWords()
                        : options.threshold == 1 ? tr("the overall one")
                                                 : tr("{} times the overall one", options.threshold);
    QStringList sides;
    for (const bool higher : {true, false}) {
        int count = 0;
        double size = 0;
        for (const SureArea &area : findings.areas)
            if (area.higher == higher) {
                ++count;
                size += area.ground.area();
            }
        if (count > 0)
            sides << tr(higher ? "above {} on {}, in {}" : "below {} on {}, in {}", sides.isEmpty() ? bar : tr("that"),
                        areaInWords(size), count == 1 ? tr("one area") : tr("{} areas", count));
    }
    return sides.isEmpty() ? tr("No place is surely above or below {}.", bar)
                           : tr("It is surely {}.", sides.join(tr(", and ")));
}

} // namespace

QString roundedRatio(double ratio, double width)
{
    const double step = std::pow(10.0, std::floor(std::log10(std::min(ratio / 30, width / 5))));
    return tr("{}", std::round(ratio / step) * step);
}

QString ComparisonFindings::unit() const
{
    return options.relative ? tr("times the overall ratio")
           : ofPeople()     ? tr("cases {}", perPeopleInWords(options.per))
                            : tr("first over second");
}

QString ComparisonFindings::thresholdInWords() const
{
    if (options.relative)
        return options.threshold == 1 ? tr(ofPeople() ? "the overall rate" : "the overall ratio")
                                      : tr("{} times the overall", options.threshold);
    if (!ofPeople())
        return tr("{}", options.threshold);
    return options.threshold == neutral() ? tr("the overall rate")
                                          : rateInWords(options.threshold / options.per, peopleInWords());
}

Legend ComparisonFindings::legend(const Presentation &presentation) const
{
    const bool isRate = ofPeople() && !options.relative;
    const QString measure = !options.relative ? tr("First over second")
                            : ofPeople()      ? tr("Times the overall rate")
                                              : tr("Times the overall ratio");
    const QString heading = isRate                            ? presentation.quantityOr(tr("Cases"))
                            : presentation.quantity.isEmpty() ? measure
                                                              : tr("{} ({})", measure, presentation.quantity);
    return ratioLegend(map.ratio, {unit(), heading, neutral(), options.threshold, isRate ? options.per : 0},
                       presentation);
}

Legend ComparisonFindings::legendOfDistricts(const DistrictTable &table, const Presentation &presentation) const
{
    const double overall = options.per * model.overall;
    return rateClasses(mapped(table.rates, [&](const DistrictRate &rate) { return overall * rate.ratio; }),
                       {tr("cases {}", perPeopleInWords(options.per)), presentation.quantityOr(tr("Cases")), overall,
                        overall, options.per});
}

QString verdictOn(const ComparisonFindings &findings)
{
    const RatioModel &model = findings.model;
    QStringList sentences{overallInWords(findings)};
    sentences << (model.varies() ? tr("The ratio differs between places ({}).", pValueInWords(model.chanceIfEven))
                                 : tr("The data show no spatial difference in the ratio ({}), so the map is flat.",
                                      pValueInWords(model.chanceIfEven)));
    if (model.varies() || !findings.areas.empty())
        sentences << areasInWords(findings);
    const auto unseen =
        countIf(findings.areas, [](const SureArea &area) { return area.contrast.cases + area.contrast.controls <= 0; });
    if (unseen > 0 && model.varies() && !model.trend.empty())
        sentences << tr("No points lie in {} of these, which rest on the covariates.", unseen);
    return sentences.join(' ');
}

QStringList describeEffects(const ComparisonFindings &findings)
{
    QStringList sentences;
    for (const EffectSummary &effect : summarise(findings.model.trend)) {
        const auto [factor, lower, upper] = effect.factorsInWords(findings.options.confidence);
        sentences << tr("{}: the ratio is {} times as high ({} % interval {} to {}).", effect.change, factor,
                        100 * findings.options.confidence, lower, upper);
    }
    return sentences;
}

} // namespace ppkrige
