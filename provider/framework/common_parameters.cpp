#include "common_parameters.h"

#include "../messages.h"
#include "core/support/special_functions.h"

namespace ppkrige {
namespace {

bool looksLikeShare(double confidence) { return confidence > 0 && confidence < 0.01; }

std::string perCentIsMeant(double confidence)
{
    return say("CONFIDENCE is {}, and is in per cent. For {} %, give {}.", 100 * confidence, 1e4 * confidence,
               1e4 * confidence);
}

} // namespace

Form::Entry declareAreaUnit(Form &form)
{
    return form.choice({"AREA_UNIT", tr("Unit of area"), tr("Every density, in or out, is a number per this area.")},
                       {tr("Square kilometre"), tr("Hectare"), tr("Square metre"), tr("Square map unit"), tr("Cell")});
}

Form::Entry declareCellSize(Form &form, const QString &help)
{
    return form.real({"CELL_SIZE", tr("Cell size (metres)"), help}).optional();
}

Form::Entry declareQuantity(Form &form)
{
    return form
        .text({"QUANTITY", tr("What was counted"), tr(R"(A word for legends and reports, such as "nests" or "kg".)")})
        .optional();
}

Form::Entry declareColourLimit(Form &form, const QString &label)
{
    return form
        .real(
            {"COLOUR_LIMIT", label.isEmpty() ? tr("Top of the colour scale (per unit of area)") : label,
             tr("Runs with the same value get the same colours, and can be set side by side. Leave it empty or zero to "
                "follow the map.")})
        .optional()
        .advanced();
}

QString readQuantity(const Arguments &arguments)
{
    constexpr int longest = 60;
    QString quantity = asPlainLabel(arguments.text("QUANTITY"));
    if (quantity.size() > longest)
        refuse(R"(QUANTITY has {} characters, and a legend has room for {}. Give a word or two, such as "nests".)",
               quantity.size(), longest);
    return quantity;
}

Form::Entry declareSeed(Form &form)
{
    return form.whole({"SEED", tr("Random seed"), tr("The same seed gives the same result.")}, 1, 0,
                      std::numeric_limits<int>::max());
}

Form::Entry declareConfidence(Form &form, const QString &help)
{
    return form.real({"CONFIDENCE", tr("Confidence (%)"),
                      help.isEmpty() ? tr("How often an interval should hold the true number.") : help},
                     90, 99.99);
}

double readConfidence(const Arguments &arguments)
{
    const double confidence = arguments.real("CONFIDENCE") / 100;
    requireConfidence(confidence);
    if (looksLikeShare(confidence))
        throw InputError(perCentIsMeant(confidence));
    return confidence;
}

void warnOfConfidenceAsShare(double confidence, const Progress &progress)
{
    if (looksLikeShare(confidence))
        progress.warn(perCentIsMeant(confidence));
}

Form::Entry declareFinestScale(Form &form, const QString &help)
{
    return form
        .real({"FINEST_SCALE", tr("Finest detail (metres)"),
               !help.isEmpty()
                   ? help
                   : tr("Clustering finer than this is taken as noise, for a smoother map: a population's core areas, "
                        "say, instead of each group of nests. Leave it empty for all the detail that the data show.")})
        .optional();
}

AreaUnit UnitChoice::resolve(double metresPerMapUnit, double cellSize) const
{
    const std::array<AreaUnit, 5> units{{{tr("km²"), 1e6},
                                         {tr("ha"), 1e4},
                                         {tr("m²"), 1},
                                         {tr("square map unit"), square(metresPerMapUnit)},
                                         {tr("cell"), square(cellSize)}}};
    if (units.at(m_choice).squareMetres == 0)
        refuse("A density per cell needs a cell size to be given. Give one, or choose another unit of area.");
    return units.at(m_choice);
}

} // namespace ppkrige
