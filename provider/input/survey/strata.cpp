#include "strata.h"

#include "../../messages.h"
#include "../vector/feature_names.h"
#include "../vector/shapes.h"
#include "core/support/ranges.h"
#include "core/survey/strata.h"
#include "survey_layers.h"

namespace ppkrige {

Strata::Strata(const VectorInput &input, const Plane &plane, const Progress &progress)
{
    if (!input)
        return;
    PolygonFeatures read = readPolygons(input, true, progress.part(0, 0));
    if (boxOfAll(read.shapes).empty())
        refuse("There are no polygons in {}. Check its filter and selection.", input.label);
    if (read.shapes.size() >= mostClasses)
        refuse(R"({} has {} features, and each is a stratum. The most is {}: join the parts of each with "Dissolve".)",
               input.label, read.shapes.size(), mostClasses - 1);
    shapes = std::move(read.shapes);
    projectAndRepair(shapes, input, plane, progress.part(0, 0));
    const double joined = Area(shapes, progress.part(0, 0)).size();
    if (overlapMuch(shapes, joined))
        refuse("The polygons of {} overlap, but each place can be in one stratum only. Remove the overlaps.",
               input.label);
    const QStringList given = namesOfFeatures(read.features);
    for (int k = 0; k < length(shapes); ++k)
        names << (k < given.size() ? tr("{}. {}", k + 1, given[k]) : QString::number(k + 1));
}

void Strata::addTo(Survey &survey, const Progress &progress) const
{
    if (!shapes.empty())
        survey.covariates.push_back(covariateOfStrata(
            mapped(shapes, [](const QgsGeometry &shape) { return windowOf(shape); }), survey, progress));
}

void Strata::divide(std::vector<Zone> &zones, const std::vector<QgsGeometry> &outlines, const Progress &progress) const
{
    for (const QgsGeometry &stratum : shapes) {
        std::vector<Window> parts = Area({stratum}, progress).partsWithin(outlines, progress);
        for (std::size_t k = 0; k < zones.size(); ++k)
            zones[k].inStrata.push_back(std::move(parts[k]));
    }
}

} // namespace ppkrige
