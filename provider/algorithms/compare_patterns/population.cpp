#include "comparison_reader.h"

#include "../../input/raster/raster_checks.h"
#include "../../input/survey/plots.h"
#include "../../messages.h"
#include "core/support/ranges.h"
#include "core/survey/coverage.h"
#include "core/survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

std::vector<Plot> cutTo(const Area &recorded, std::vector<Plot> plots, const Progress &progress)
{
    // The cells under a plot settle most, and only those near the edge need an intersection.
    const Window window = recorded.window();
    const Raster cover = coverage(window, gridOfAbout(1e6, window.bounds()), progress);
    std::vector<Plot> kept;
    std::vector<Plot> doubtful;
    for (Plot &plot : plots) {
        progress.check();
        if (plot.shape.bounds().intersected(window.bounds()).empty())
            continue;
        const Block under = cover.grid().covering(plot.shape.bounds()).intersected(cover.grid().whole().grown(1));
        const double share = under.empty() ? 0 : cover.part(under).sum() / cover.grid().part(under).bounds().area();
        if (share > 0)
            (share > 1 - 1e-9 ? kept : doubtful).push_back(std::move(plot));
    }
    const std::vector<QgsGeometry> shapes = mapped(doubtful, [](const Plot &plot) { return geometryOf(plot.shape); });
    std::vector<Window> parts = recorded.partsWithin(shapes, progress);
    double guessed = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
        const double share = parts[k].area() / doubtful[k].shape.area();
        guessed += doubtful[k].count * share * (1 - share);
        if (share > 1 - sliverShare)
            kept.push_back(std::move(doubtful[k]));
        else if (share > 1e-9)
            kept.push_back({std::move(parts[k]), doubtful[k].count * share});
    }
    const double people = sumOf(kept, &Plot::count);
    if (guessed > 0.1 * people)
        progress.warn(say("The edge of WINDOW cuts through much of the population, whose people are then shared out by "
                          "area. If they do not live evenly spread, the ratio is wrong there. Use a finer population, "
                          "or a WINDOW that follows its polygons."));
    return kept;
}

void requirePeople(const std::vector<Plot> &plots, const PopulationInput &input)
{
    if (plots.empty())
        refuse(
            R"(The population "{}" has no people where the cases were recorded. Check its values, its extent and its CRS.)",
            input.name());
}

} // namespace

Population::Population(PopulationInput input, const Progress &progress) : m_input(std::move(input))
{
    if (m_input.raster)
        m_raster = std::make_shared<RasterSource>(m_input.raster);
    else
        m_polygons = readSearches(m_input.polygons, {}, {m_input.field}, {}, {}, progress);
}

std::map<qint64, double> Population::peopleById() const
{
    std::map<qint64, double> people;
    for (const Search &polygon : m_polygons.all)
        people[polygon.number] = polygon.count;
    return people;
}

std::vector<Plot> Population::polygonsIn(const Plane &plane, const Progress &progress) const
{
    std::vector<QgsGeometry> shapes = groundOf(m_polygons, 0, plane, progress);
    repair(shapes, m_input.polygons.label, progress);
    std::vector<Plot> plots;
    QSet<QByteArray> outlines;
    Index blank = 0;
    for (std::size_t k = 0; k < shapes.size(); ++k) {
        const double people = m_polygons.all[k].count;
        blank += std::isnan(people) ? 1 : 0;
        if (people > 0 && !shapes[k].isNull()) {
            plots.push_back({windowOf(shapes[k]), people});
            outlines << shapes[k].asWkb();
        } else {
            shapes[k] = QgsGeometry();
        }
    }
    if (blank > 0)
        progress.warn(say(R"({} polygons of {} have no value in the field "{}", and are left out.)", blank,
                          m_input.polygons.label, m_input.field));
    if (outlines.size() < length(plots) || overlapMuch(shapes, Area(shapes, progress).size()))
        progress.warn(say("Polygons of {} overlap, and each case is counted in only one of them, so the ratio is wrong "
                          "there. Keep one level of districts, with one feature for each.",
                          m_input.polygons.label));
    return plots;
}

std::vector<Plot> Population::plotsNear(const std::optional<Box> &box, const Plane &plane,
                                        const Progress &progress) const
{
    if (m_raster)
        questionRaster(*m_raster, RasterRole::Amounts, plane, box ? *box : m_raster->boundsIn(plane), progress);
    std::vector<Plot> plots = m_raster ? inhabitedPixels(*m_raster, plane, box, progress) : polygonsIn(plane, progress);
    requirePeople(plots, m_input);
    return plots;
}

std::vector<Plot> Population::plotsWithin(const Area &recorded, const Plane &plane, const Progress &progress) const
{
    std::vector<Plot> plots = cutTo(recorded, plotsNear(boxOfAll(recorded.parts()), plane, progress), progress);
    requirePeople(plots, m_input);
    return plots;
}

} // namespace ppkrige
