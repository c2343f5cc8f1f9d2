#include "model_parts.h"

#include "../../messages.h"
#include "core/support/ranges.h"

#include <cmath>

namespace ppkrige {
namespace {

double numberInTrend(const QJsonObject &object, const char *key) { return requiredNumber(object, key, "trend"); }

/// The first effect is the slope, and the others are the bends in the order of their knots.
void readKnots(TrendTerm &term, const QJsonArray &knots)
{
    term.knots = numbersOf(knots);
    const auto outOfOrder = [](double one, double next) { return !(one < next); };
    if (term.categorical || term.knots.size() < 3 || term.effects.size() + 1 != term.knots.size() ||
        term.knots.front() != term.lowest || term.knots.back() != term.highest ||
        std::adjacent_find(term.knots.begin(), term.knots.end(), outOfOrder) != term.knots.end())
        refuse(
            R"(In its "trend", the "knots" of "{}" must be three or more, rise from "lowest" to "highest", and be one more than its "effects". Fit the model again.)",
            term.name);
    for (Index k = 1; k < length(term.effects); ++k)
        term.effects[k].knot = k - 1;
}

} // namespace

Trend trendOf(const QJsonObject &object)
{
    Trend trend{{}, numberInTrend(object, "intercept"), numbersOf(member(object, "covariance").toArray())};
    for (const auto &item : member(object, "covariates").toArray()) {
        const QJsonObject saved = item.toObject();
        TrendTerm &term = trend.terms.emplace_back();
        term.name = member(saved, "name").toString().toStdString();
        term.categorical = member(saved, "categorical").toBool();
        if (term.categorical) {
            term.reference = numberInTrend(saved, "reference");
            term.layout = numbersOf(member(saved, "layout").toArray());
        } else {
            term.lowest = numberInTrend(saved, "lowest");
            term.highest = numberInTrend(saved, "highest");
        }
        for (const auto &entry : member(saved, "effects").toArray()) {
            const QJsonObject effect = entry.toObject();
            term.effects.push_back({term.categorical ? numberInTrend(effect, "class") : noData,
                                    numberInTrend(effect, "centre"), numberInTrend(effect, "spread"),
                                    numberInTrend(effect, "coefficient")});
            if (term.effects.back().spread <= 0 || term.lowest > term.highest)
                refuse(R"(In its "trend", each "spread" must be positive, and "lowest" no more than "highest".)");
        }
        if (const QJsonValue knots = member(saved, "knots"); isGiven(knots))
            readKnots(term, knots.toArray());
    }
    const Index effects = trend.effectCount();
    const auto isNan = [](double value) { return std::isnan(value); };
    if (length(trend.covariance) != effects * effects || anyOf(trend.covariance, isNan))
        refuse(R"(The "covariance" of its "trend" must be a list of {} numbers, for {} effects.)", effects * effects,
               effects);
    return trend;
}

QJsonObject objectOf(const Trend &trend)
{
    QJsonArray covariates;
    for (const TrendTerm &term : trend.terms) {
        QJsonArray effects;
        for (const Effect &effect : term.effects) {
            QJsonObject entry{
                {"centre", effect.centre}, {"spread", effect.spread}, {"coefficient", effect.coefficient}};
            if (term.categorical)
                entry["class"] = effect.category;
            effects.append(entry);
        }
        QJsonObject saved{
            {"name", QString::fromStdString(term.name)}, {"categorical", term.categorical}, {"effects", effects}};
        if (term.categorical) {
            saved["reference"] = term.reference;
        } else {
            saved["lowest"] = term.lowest;
            saved["highest"] = term.highest;
        }
        if (!term.layout.empty())
            saved["layout"] = listOf(term.layout);
        if (term.curved())
            saved["knots"] = listOf(term.knots);
        covariates.append(saved);
    }
    return {{"intercept", trend.intercept}, {"covariates", covariates}, {"covariance", listOf(trend.covariance)}};
}

} // namespace ppkrige
