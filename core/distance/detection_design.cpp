#include "detection_design.h"

#include "../support/errors.h"
#include "../support/matrices.h"
#include "../support/ranges.h"
#include "../support/text.h"

#include <cmath>

namespace ppkrige {
namespace {

using Column = DetectionDesign::Column;

/// A few that happen to be near would get a narrow curve, and then stand for very many.
constexpr double fewestInClass = 5;
constexpr std::size_t mostColumns = 100;

std::vector<double> knownValues(const DetectionCovariate &covariate, Index number,
                                const std::vector<Sighting> &sightings, const Progress &progress)
{
    std::vector<double> values = mapped(sightings, [&](const Sighting &one) { return one.covariates.at(number); });
    eraseIf(values, [](double value) { return std::isnan(value); });
    const std::size_t lacking = sightings.size() - values.size();
    if (lacking > values.size())
        throw InputError(text(R"("{}" is blank in {} of {} sightings. Fill it in, or take it out of )"
                              "{covariates of detection}.",
                              covariate.name, lacking, sightings.size()));
    if (lacking > 0)
        progress.warn(text(R"({} sightings are blank in "{}", and take the others' average. Fill them in if you can.)",
                           lacking, covariate.name));
    return values;
}

Column columnOfNumbers(Index number, const std::vector<double> &values)
{
    const auto count = static_cast<double>(values.size());
    const double mean = sumOf(values, [&](double value) { return value / count; });
    const double deviation = std::sqrt(sumOf(values, [&](double value) { return square(value - mean) / count; }));
    return {number, -1, -1, mean, deviation > 1e-12 * std::abs(mean) ? deviation : +infinity};
}

std::vector<Column> columnsOfClasses(const DetectionCovariate &covariate, Index number,
                                     const std::vector<double> &values, const Progress &progress)
{
    std::vector<double> members(covariate.classes.size());
    for (const double value : values)
        ++members.at(static_cast<std::size_t>(value));
    const Index commonest = std::max_element(members.begin(), members.end()) - members.begin();
    std::vector<Column> columns;
    double rare = 0;
    for (Index level = 0; level < length(members); ++level)
        if (level != commonest && members[level] >= fewestInClass)
            columns.push_back({number, level, commonest, members[level] / static_cast<double>(values.size())});
        else if (level != commonest)
            rare += members[level];
    if (rare > 0)
        progress.warn(text(R"({} sightings are in classes of "{}" that have under {} each. That is too few for a )"
                           R"(curve, so they take that of "{}". Join each to a class like it.)",
                           rare, covariate.name, fewestInClass, covariate.classes[commonest]));
    return columns;
}

/// Whether a column is more than a sum of those that came before it, which it then joins (Gram and Schmidt).
bool extendsBasis(VectorXd column, std::vector<VectorXd> &basis)
{
    for (const VectorXd &earlier : basis)
        column -= earlier.dot(column) * earlier;
    if (column.norm() < 1e-4)
        return false;
    basis.push_back(column.normalized());
    return true;
}

} // namespace

double Column::at(double value) const
{
    if (isOfClass())
        return std::isnan(value) ? mean : value == static_cast<double>(level) ? 1 : 0;
    return std::isnan(value) ? 0 : (value - mean) / deviation;
}

DetectionDesign::DetectionDesign(std::vector<DetectionCovariate> covariates, const std::vector<Sighting> &sightings,
                                 const Progress &progress)
    : m_covariates(std::move(covariates))
{
    std::vector<VectorXd> basis{VectorXd::Ones(length(sightings)).normalized()};
    for (Index number = 0; number < length(m_covariates); ++number) {
        const DetectionCovariate &covariate = m_covariates[number];
        const std::vector<double> values = knownValues(covariate, number, sightings, progress);
        const std::vector<Column> offered = covariate.classes.empty()
                                                ? std::vector{columnOfNumbers(number, values)}
                                                : columnsOfClasses(covariate, number, values, progress);
        if (m_columns.size() + offered.size() > std::min(mostColumns, sightings.size() / 4))
            throw InputError(text(R"(With "{}", {covariates of detection} have {} effects, and {} sightings can bear )"
                                  "{}. Give fewer, or join classes.",
                                  covariate.name, m_columns.size() + offered.size(), sightings.size(),
                                  std::min(mostColumns, sightings.size() / 4)));
        const std::size_t before = m_columns.size();
        for (const Column &column : offered)
            if (extendsBasis(VectorXd::NullaryExpr(length(sightings),
                                                   [&](Index k) { return column.at(sightings[k].covariates[number]); }),
                             basis))
                m_columns.push_back(column);
        if (m_columns.size() == before)
            progress.warn(text(R"("{}" is left out of {covariates of detection}: it does not tell sightings apart{}.)",
                               covariate.name, before > 0 ? text(", beyond what those before it do") : ""));
    }
}

std::vector<double> DetectionDesign::rowOf(const Sighting &sighting) const
{
    return mapped(m_columns, [&](const Column &column) { return column.at(sighting.covariates[column.covariate]); });
}

} // namespace ppkrige
