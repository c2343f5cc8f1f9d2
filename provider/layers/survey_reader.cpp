#include "survey_reader.h"

#include "../messages.h"
#include "core/survey/hull.h"
#include "core/survey/locator.h"
#include "effort.h"
#include "fields.h"
#include "plots.h"

#include <cmath>

namespace ppkrige {
namespace {

using SourcePtr = std::shared_ptr<const RasterSource>;

SourcePtr opened(const RasterInput &input) { return input ? std::make_shared<RasterSource>(input) : nullptr; }

Box boundsOfAll(const std::vector<QgsGeometry> &shapes)
{
    Box all;
    for (const Box &box : boxesOf(shapes))
        all = all.joined(box);
    return all;
}

/// How far reprojection can bend an edge away from points that were exactly on it, up to a metre.
double bendOf(const std::vector<QgsGeometry> &shapes)
{
    double longest = 0;
    for (const Box &box : boxesOf(shapes))
        longest = std::max(longest, box.longerSide());
    // The sag of a chord on the Earth, with room for high latitudes.
    return std::clamp(6e-8 * square(longest), 1e-3, 1.0);
}

class Reader {
public:
    Reader(const SurveyInputs &inputs, const std::optional<Tile> &tile, const Progress &progress)
        : m_inputs(inputs), m_tile(tile), m_progress(progress), m_counts(opened(inputs.counts)),
          m_effort(opened(inputs.effort)),
          // Without a window, the points themselves tell where the survey is.
          m_readsAll(!tile || std::isinf(tile->margin) || !(inputs.window || inputs.effort || inputs.countsInPlots))
    {
    }

    SurveyData read()
    {
        if (m_inputs.window)
            m_window = readShapes(m_inputs.window);
        if (m_inputs.region)
            m_region = readShapes(m_inputs.region);
        if (m_inputs.countsInPlots && m_inputs.found)
            m_plots = readPolygons(m_inputs.found, true, m_progress.part(0, 0.6));
        else if (!m_inputs.countsInPlots && m_readsAll)
            m_points = readFound({});

        SurveyData data{Plane(footprints(), m_inputs.transforms, m_progress), {}, {}, {}, {}, {}};
        if (m_tile)
            placeTile(data);
        if (m_inputs.countsInPlots)
            addPlots(data);
        else
            addPoints(data);
        if (m_inputs.region)
            data.region = areaOf(m_region, m_inputs.region, data.plane, &data.bounds).window();
        const Box near = data.survey.window.empty() ? data.bounds : data.survey.window.bounds();
        for (const bool categorical : {false, true})
            for (const RasterInput &input : categorical ? m_inputs.categories : m_inputs.covariates)
                data.survey.covariates.push_back({input.name.toStdString(),
                                                  covariateField(opened(input), data.plane, near, categorical),
                                                  categorical});
        return data;
    }

private:
    std::vector<QgsGeometry> readShapes(const VectorInput &input) const
    {
        std::vector<QgsGeometry> shapes = readPolygons(input, false, m_progress.part(0, 0)).shapes;
        if (boundsOfAll(shapes).empty())
            refuse("There are no polygons in {}. Check its filter and selection.", input.label);
        return shapes;
    }

    PointPattern readFound(const QgsRectangle &within) const
    {
        PointPattern points = readPoints(m_inputs.found, m_inputs.countField, within, m_progress.part(0, 0.8));
        if (points.empty() && m_readsAll)
            refuse("There are no usable points in {}. Check its filter, its selection and the count field.",
                   m_inputs.found.label);
        return points;
    }

    /// The input comes first, since its CRS is the one to keep.
    std::vector<Footprint> footprints() const
    {
        std::vector<Footprint> all;
        if (m_counts)
            all.push_back(m_counts->footprint());
        else if (m_inputs.countsInPlots)
            all.push_back(footprintOf(m_inputs.found, m_plots.shapes));
        else
            all.push_back(footprintOf(m_inputs.found, m_points));
        all.front().anchors = m_inputs.countsInPlots || !(m_inputs.window || m_effort);
        if (m_inputs.window)
            all.push_back(footprintOf(m_inputs.window, m_window));
        if (m_inputs.region)
            all.push_back(footprintOf(m_inputs.region, m_region));
        if (m_effort) {
            all.push_back(m_effort->footprint());
            all.back().anchors = !m_inputs.window && !m_inputs.countsInPlots;
        }
        for (const auto *rasters : {&m_inputs.covariates, &m_inputs.categories})
            for (const RasterInput &input : *rasters)
                all.push_back({tr(R"(the raster "{}")", input.name), input.crs, {}, false});
        all.insert(all.end(), m_inputs.others.begin(), m_inputs.others.end());
        return all;
    }

    void placeTile(SurveyData &data)
    {
        std::vector<QgsGeometry> outline{QgsGeometry::fromRect(m_tile->extent)};
        data.plane.project(outline, m_tile->crs, tr("the extent"), m_progress);
        data.extent = boxOf(outline[0]);
        if (!m_readsAll)
            m_reach = data.extent->grown(m_tile->margin);
    }

    /// For a tile, only the polygons within reach are repaired and joined.
    Area areaOf(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Plane &plane,
                Box *bounds = nullptr) const
    {
        plane.project(shapes, input.crs(), input.label, m_progress);
        const Box all = boundsOfAll(shapes);
        std::vector<QgsGeometry> near;
        for (const QgsGeometry &shape : shapes)
            if (!m_reach || !boxOf(shape).intersected(*m_reach).empty())
                near.push_back(shape);
        repair(near, input.label, m_progress);
        Area area(near, m_progress);
        if (bounds && !m_reach && area.parts().empty())
            refuse("The polygons of {} enclose no ground. Check them with \"Check validity\".", input.label);
        if (bounds)
            *bounds = m_reach ? all : boundsOfAll(area.parts());
        return area;
    }

    Area readEffort(SurveyData &data, const Box &box) const
    {
        Effort effort(*m_effort, data.plane, box, m_progress);
        data.survey.effort = effort.field;
        data.highestEffort = effort.highest;
        return std::move(effort.searched);
    }

    void addPlots(SurveyData &data)
    {
        if (m_counts) {
            data.survey = Survey(plotsOfPixels(*m_counts, data.plane, m_reach, m_progress.part(0, 0.9)));
            data.bounds = m_counts->boundsIn(data.plane);
        } else {
            projectAndRepair(m_plots.shapes, m_inputs.found, data.plane, m_progress);
            data.survey = Survey(plotsOfFeatures(m_inputs.found, m_plots, m_inputs.countField, m_progress));
            // Plots that were not searched are still ground that the user has in mind.
            data.bounds = boundsOfAll(m_plots.shapes);
        }
        if (m_readsAll && data.survey.count() <= 0)
            refuse("There are no points to map: {} plots were searched, and none has a count above zero.",
                   data.survey.plots.size());
        if (!m_effort)
            return;
        Survey searched(plotsTouching(data.survey.plots, readEffort(data, data.bounds), m_progress));
        if (searched.plots.size() < data.survey.plots.size())
            m_progress.warn(
                say(R"({} plots, with {} points, lie where the effort "{}" is zero or has no data, and are left out.)",
                    data.survey.plots.size() - searched.plots.size(), data.survey.count() - searched.count(),
                    m_effort->name()));
        searched.effort = data.survey.effort;
        data.survey = std::move(searched);
    }

    /// The points that are in the window; the others are counted in `dropped`.
    PointPattern within(PointPattern points, const Window &window, double &dropped) const
    {
        dropped = totalCount(points);
        points = pointsWithin(std::move(points), window, m_snap, m_progress.silent());
        dropped -= totalCount(points);
        return points;
    }

    /// Refuses a window that holds no points, and warns of those outside it.
    void accountForOutside(const PointPattern &sample, const SurveyData &data, double kept, double dropped) const
    {
        if (dropped < 1e-6 || !m_readsAll)
            return;
        PointPattern swapped = sample;
        for (Point &point : swapped)
            std::swap(point.x, point.y);
        data.plane.project(swapped, m_inputs.found.crs(), m_progress);
        const double shareIfSwapped = totalCount(pointsWithin(swapped, data.survey.window)) / totalCount(sample);
        const bool likelySwapped = shareIfSwapped > 0.5 && shareIfSwapped > 2 * kept / (kept + dropped);
        if (kept <= 0 && shareIfSwapped > 0)
            refuse(
                "All {} points lie outside the surveyed area, but would fall in it with x and y swapped. Run \"Swap X "
                "and Y coordinates\" on them; x is the longitude or easting.",
                dropped);
        if (kept <= 0)
            refuse("All {} points lie outside the surveyed area. Check that the layers belong together, and that each "
                   "has its true CRS.",
                   dropped);
        m_progress.warn(say("{} points lie outside the surveyed area, and are left out.{}", dropped,
                            likelySwapped ? say(" Most would fall in it with x and y swapped.") : ""));
    }

    void projectPoints(const Plane &plane)
    {
        plane.project(m_points, m_inputs.found.crs(), m_progress);
        const auto lost =
            std::remove_if(m_points.begin(), m_points.end(), [](const Point &p) { return std::isnan(p.x); });
        if (lost != m_points.end())
            m_progress.warn(say("{} points have coordinates that cannot belong to the CRS of {}, and are left out.",
                                m_points.end() - lost, m_inputs.found.label));
        m_points.erase(lost, m_points.end());
    }

    void addPoints(SurveyData &data)
    {
        const Plane &plane = data.plane;
        if (!m_readsAll)
            m_points = readFound(plane.unproject(*m_reach, m_inputs.found.crs()));
        PointPattern sample;
        for (const Point &point : footprintOf(m_inputs.found, m_points).sample)
            sample.push_back({point});
        projectPoints(plane);

        if (m_inputs.window) {
            data.searched = areaOf(m_window, m_inputs.window, plane, &data.bounds);
            if (plane.reprojects(m_inputs.found.crs()) || plane.reprojects(m_inputs.window.crs()))
                m_snap = bendOf(m_window);
        } else if (m_effort) {
            data.searched = readEffort(data, m_effort->boundsIn(plane));
            data.bounds = boundsOfAll(data.searched.parts());
        } else {
            m_progress.warn(say("No surveyed area was given, so it is guessed as a hull around the points. Any ground "
                                "in it that was not searched will look empty."));
            data.searched = Area::ofSeparate({geometryOf(ripleyRassonHull(m_points, m_progress))});
            data.bounds = boundsOfAll(data.searched.parts());
        }
        double dropped = 0;
        const auto narrowTo = [&](Area area) {
            data.searched = std::move(area);
            data.survey.window = data.searched.window();
            m_points = within(std::move(m_points), data.survey.window, dropped);
        };
        narrowTo(data.searched);
        if (m_inputs.window || m_points.empty())
            accountForOutside(sample, data, totalCount(m_points), dropped);
        if (m_effort && m_inputs.window)
            narrowTo(data.searched.within(readEffort(data, data.bounds), m_progress));
        if (m_effort && m_readsAll && m_points.empty())
            refuse(
                R"(All points lie where the effort "{}" is zero or has no data. Check its values, its extent and its CRS.)",
                m_effort->name());
        if (m_effort && dropped > 1e-6)
            m_progress.warn(say(R"({} points lie where the effort "{}" is zero or has no data, and are left out.)",
                                dropped, m_effort->name()));
        if (m_inputs.exclude) {
            std::vector<QgsGeometry> shapes = readPolygons(m_inputs.exclude, false, m_progress.part(0.9, 0.9)).shapes;
            const double before = data.survey.window.area();
            narrowTo(data.searched.without(areaOf(shapes, m_inputs.exclude, plane), m_progress));
            m_progress.inform(say("The excluded areas hide {} points.", dropped));
            if (m_readsAll && data.survey.window.area() > (1 - 1e-9) * before)
                m_progress.warn(
                    say("No part of {} lies in the surveyed area, so nothing is excluded.", m_inputs.exclude.label));
        }
        if (m_readsAll && m_points.empty())
            refuse("No points are left outside the excluded areas. Exclude less.");
        data.survey.points = std::move(m_points);
    }

    const SurveyInputs &m_inputs;
    const std::optional<Tile> &m_tile;
    Progress m_progress;
    SourcePtr m_counts;
    SourcePtr m_effort;
    bool m_readsAll;
    std::optional<Box> m_reach;
    double m_snap = 0;
    PointPattern m_points;
    PolygonFeatures m_plots;
    std::vector<QgsGeometry> m_window;
    std::vector<QgsGeometry> m_region;
};

} // namespace

void projectAndRepair(std::vector<QgsGeometry> &shapes, const VectorInput &input, const Plane &plane,
                      const Progress &progress)
{
    plane.project(shapes, input.crs(), input.label, progress);
    repair(shapes, input.label, progress);
}

SurveyData readSurvey(const SurveyInputs &inputs, const std::optional<Tile> &tile, const Progress &progress)
{
    SurveyData data = Reader(inputs, tile, progress).read();
    progress.inform(
        say("{} points on {} km² of surveyed ground.", data.survey.count(), data.survey.window.area() / 1e6));
    return data;
}

} // namespace ppkrige
