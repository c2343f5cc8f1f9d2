#pragma once

#include "../../framework/arguments.h"
#include "../../framework/form.h"
#include "../../input/survey/survey_layers.h"
#include "../../input/survey/survey_reader.h"
#include "core/comparison/pairing.h"

#include <map>

namespace ppkrige {

/// Polygons with a field of people, or a raster of them. Empty if neither was given.
struct PopulationInput {
    VectorInput polygons;
    QString field;
    RasterInput raster;

    explicit operator bool() const { return polygons || raster; }
    QString name() const { return polygons ? polygons.name : raster.name; }
};

/// Read as far as it can be before the plane is chosen.
class Population {
public:
    Population(PopulationInput input, const Progress &progress);

    /// Of polygons, by their features' ids.
    std::map<qint64, double> peopleById() const;
    Footprint footprint() const { return m_raster ? m_raster->footprint() : m_polygons.footprint; }
    /// The polygons or pixels in which people live. Of a raster, with a box, only those near it.
    std::vector<Plot> plotsNear(const std::optional<Box> &box, const Plane &plane, const Progress &progress) const;
    /// Those that the ground's edge cuts keep their share by area.
    std::vector<Plot> plotsWithin(const Area &recorded, const Plane &plane, const Progress &progress) const;

private:
    std::vector<Plot> polygonsIn(const Plane &plane, const Progress &progress) const;

    PopulationInput m_input;
    Searches m_polygons;
    std::shared_ptr<const RasterSource> m_raster;
};

struct ComparisonInputs {
    /// It holds the region and the covariates too.
    SurveyInputs cases;
    /// One of these two is empty.
    SurveyInputs controls;
    PopulationInput population;
};

struct ComparisonData {
    /// Its bounds are those of the map.
    SurveyData cases;
    /// Or the people, as counts in plots.
    Survey controls;
    /// The region or the outline if either was asked for, and otherwise the ground of both patterns, or its hull if
    /// that has wide gaps.
    Area ground;
    Pairing pairing;
    /// As in Population.
    std::map<qint64, double> peopleById = {};
};

/// Turns layers as people have them into two patterns side by side, or refuses with the cause and the cure.
ComparisonData readComparison(const ComparisonInputs &inputs, const Progress &progress);

/// The points that were read, in the plane.
Ring placesIn(const SurveyLayers &layers, const Site &site, const Progress &progress);

/// The union of the windows, or its hull if that has wide gaps.
Area groundOf(const std::vector<const Window *> &windows, const Progress &progress);

/// The two patterns or the population, how they were searched for, the region and the covariates.
void declareComparison(Form &form);
ComparisonInputs comparisonInputs(const Arguments &arguments);

/// Of controls that have counts in a field which was chosen only for the cases. Empty if there is nothing to say.
std::string warningOnCounts(const ComparisonInputs &inputs);

/// Of the two patterns' layers, in quotation marks. Two parts of one layer are told apart by their filters or fields.
std::pair<QString, QString> namesOf(const ComparisonInputs &inputs);

} // namespace ppkrige
