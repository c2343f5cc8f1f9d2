#pragma once

#include "cell_distributions.h"
#include "count_forecast.h"
#include "map_request.h"

namespace ppkrige {

class Resurvey;

/// Forecasts the number of points on ground that was not seen.
class Forecaster {
public:
    virtual ~Forecaster() = default;

    /// For the record: the linear one stands in for a log-Gaussian map that does not converge.
    virtual PredictorKind madeBy() const = 0;
    /// The cells worked on, where those that were asked for lie among them, and their effort and trend.
    virtual const Grid &grid() const = 0;
    virtual const Block &wanted() const = 0;
    virtual const Ground &ground() const = 0;
    /// Per unit of effort, in a cell of that grid.
    virtual double intensityAt(Index cell) const = 0;

    /// `area` is the ground in each cell of a block of the grid. `beyond`, unless empty, is more of it that lies
    /// off the grid, out of range of any data. May be called on several threads.
    virtual CountForecast forecast(const Raster &area, const Window &beyond, const Progress &progress) const = 0;
    /// The same for a new visit to ground that includes the surveyed. Only the sum has a floor: one in each cell
    /// would add to what was seen there.
    virtual CountForecast forecastVisit(const Raster &area, const Window &beyond, const Progress &progress) const
    {
        return forecast(area, beyond, progress);
    }
    /// How many of the points that were counted in some plots lay in these parts of them. Nothing unless they are
    /// mapped as districts.
    virtual std::optional<CountForecast> shareOut(const std::vector<PlotPart> & /*parts*/,
                                                  const Progress & /*progress*/) const
    {
        return {};
    }
};

struct Prediction {
    /// Per unit of trend, in every cell, and with the squared error in place of the error.
    IntensityMap map;
    /// On the map's cells.
    std::vector<Raster> covariates;
    Raster trend;
    /// Per unit of trend, if the options need them.
    CellDistributions distributions = {};

    /// Takes those two from a block of the ground.
    void setTerrain(const Ground &ground, const Block &block);
};

/// What maps, totals and cross-validation ask of a fitted survey.
class Predictor {
public:
    /// The survey and the model must outlive it and its forecasters.
    Predictor(Observed observed, const SurveyModel &fitted) : m_observed(std::move(observed)), m_fitted(fitted) {}
    virtual ~Predictor() = default;

    const Observed &observed() const { return m_observed; }
    const SurveyModel &fitted() const { return m_fitted; }
    /// Throws InputError if the options ask for a raster that the model was not fitted to give.
    void requireOutputs(const MapOptions &options) const;

    /// `grid` is cut from one that starts at the top left of the options' bounds.
    virtual Prediction predict(const Grid &grid, const MapOptions &options, const Progress &progress) const = 0;
    /// `grid` is where most forecasts will be asked for.
    virtual std::unique_ptr<Forecaster> forecaster(const Grid &grid, double memory, const Progress &progress) const = 0;

    /// Tells the user if the pattern is one on which its errors mislead.
    virtual void logLimits(const Progress & /*progress*/) const {}
    /// How far from data the map departs from its mean. Infinite if it does nowhere.
    virtual double range() const = 0;
    /// g(r), as an estimate from this survey would show it if the model were true.
    virtual std::function<double(double)> correlationAsSeen(const Progress &progress) const = 0;
    /// Null if the model is of moments alone, and cannot be simulated.
    virtual std::shared_ptr<const Resurvey> resurvey(const Progress & /*progress*/) const { return {}; }

private:
    Observed m_observed;
    const SurveyModel &m_fitted;
};

/// The one that the model was fitted for.
std::unique_ptr<Predictor> predictorOf(const Observed &observed, const SurveyModel &fitted);

/// The model that the same options would give for the linear predictor, which knows no barriers. Nothing if that is the
/// one they asked for.
std::optional<SurveyModel> linearRivalOf(const SurveyModel &fitted, const Observed &observed, ModelOptions options,
                                         const Progress &progress);

} // namespace ppkrige
