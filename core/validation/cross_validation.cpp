#include "cross_validation.h"

#include "../mesh/bandwidth.h"
#include "../predictors/predictor.h"
#include "../predictors/work_area.h"
#include "../support/errors.h"
#include "../support/text.h"
#include "../survey/grid_size.h"
#include "../tuning.h"
#include "folds.h"

#include <cmath>

namespace ppkrige {
namespace {

constexpr double mostBlocks = 1e5;

/// A hidden block on the cells that cover it.
struct Hidden {
    Block cells;
    Observations seen;

    /// `intensity` takes a row and a column of the whole grid.
    template <class Intensity> BlockForecast score(Intensity intensity, double flat) const
    {
        Raster local(seen.grid());
        local.assign(
            [&](Index cell) { return intensity(cells.row + cell / cells.cols, cells.col + cell % cells.cols); });
        Raster expected(seen.grid());
        weigh(seen.exposure, local, Mean::Known, expected);
        BlockForecast forecast{expected.sum(), {}, 0};
        for (Index cell = 0; cell < expected.size(); ++cell)
            if (const double level = flat * seen.exposure.cells[cell]; level > 0)
                forecast.logGain += seen.counts[cell] * std::log(expected[cell] / level) - (expected[cell] - level);
        return forecast;
    }
};

void requireEnoughForFolds(const Survey &survey, const std::vector<SurveyBlock> &blocks,
                           const ValidationOptions &options)
{
    const double needed = options.model.model && survey.covariates.empty() ? 1 : fewestPointsToFit;
    const double inAll = std::ceil(needed * options.folds / (options.folds - 1));
    if (survey.countToFit() < inAll && !survey.fractionsInWords().empty())
        throw InputError(text("Cross-validation takes at least {} individuals. {}", inAll, survey.fractionsInWords()));
    if (survey.countToFit() < inAll)
        throw InputError(text("Cross-validation in {} folds takes at least {} points, so that {} are left to fit to, "
                              "and there are {}. Add points{}.",
                              options.folds, inAll, needed, survey.count(),
                              needed > 1 ? text(", or give a saved model") : ""));
    std::vector<double> left(options.folds);
    for (const SurveyBlock &block : blocks)
        for (int fold = 0; fold < options.folds; ++fold)
            left[fold] += fold == block.fold ? 0 : block.part.countToFit();
    if (const double fewest = *std::min_element(left.begin(), left.end()); fewest < needed)
        throw InputError(text("Hiding one fold leaves {} points, and it takes at least {}. Use more folds, smaller "
                              "blocks or another seed.",
                              fewest, needed));
}

/// A map of hidden ground is smooth, so it takes coarser cells than one of seen ground.
double cellSizeFor(const Survey &survey, const SurveyModel &fitted)
{
    const Box &bounds = survey.window.bounds();
    const double side = std::sqrt(bounds.area());
    const double spacing = spacingOfPoints(survey, fitted);
    return std::max({automaticCellSize(bounds, fitted.model->detail(), 0), side / 500, std::min(side / 200, spacing)});
}

class Validator {
public:
    Validator(const Observed &observed, const ValidationOptions &options, const Progress &progress)
        : m_survey(observed.survey()), m_options(options)
    {
        const Survey &survey = m_survey;
        const Box &bounds = survey.window.bounds();
        const Grid board =
            Grid::over(bounds, options.blockSize != 0 ? options.blockSize : defaultBlockSize(survey.window, progress));
        if (static_cast<double>(board.size()) > mostBlocks)
            throw InputError(text("A block size of {} m gives {} blocks, and {} is the most. Use {} m or more.",
                                  board.cell, board.size(), mostBlocks,
                                  roundSizeUp(1.1 * std::sqrt(bounds.area() / mostBlocks))));
        progress.begin(text("Cutting the survey into blocks"));
        m_blocks = dealBlocks(survey, board, options.folds, options.seed, progress);
        requireEnoughForFolds(survey, m_blocks, options);

        // The fit to everything only sets the cell size and the rivals' dispersion, and gives the warnings that each
        // fold would repeat.
        const SurveyModel fitted = fitSurvey(observed, options.model, progress);
        predictorOf(observed, fitted)->logLimits(progress);
        const SurveyModel overall = linearRivalOf(fitted, observed, options.model, progress).value_or(fitted);
        m_result.predictor = options.model.possiblePredictor();
        m_dispersion = overall.dispersion;
        const double wanted = options.cellSize != 0 ? options.cellSize : cellSizeFor(survey, overall);
        m_grid = Grid::over(bounds, board.cell / std::max(1.0, std::round(board.cell / wanted)));
        requireAffordable(m_grid, 200, options.memory);
        // Ground without a covariate is left out for every contender alike.
        m_effort = Ground(survey, {}, m_grid, progress).weight();
        m_result.blockSize = board.cell;
        m_result.cellSize = m_grid.cell;
        for (const SurveyBlock &block : m_blocks) {
            const Block cells = m_grid.covering(block.part.window.bounds()).intersected(m_grid.whole());
            m_hidden.push_back({cells, bin(block.part, m_grid.part(cells),
                                           m_effort.empty() ? Raster() : m_effort.part(cells), progress)});
            m_result.blocks.push_back(
                {block.square, block.fold, block.part.window.area(), m_hidden.back().seen.counts.sum(), {}});
        }
        for (double bandwidth = m_grid.cell; bandwidth < bounds.longerSide(); bandwidth *= 1.5)
            m_bandwidths.push_back(bandwidth);
        m_byBandwidth.assign(m_bandwidths.size(), std::vector<BlockForecast>(m_blocks.size()));
        progress.inform(text("{} blocks of {} m in {} folds, on cells of {} m.", m_blocks.size(), board.cell,
                             options.folds, m_grid.cell));
    }

    void runFolds(const Progress &progress)
    {
        // The folds' grids are mostly too small to share among threads, so the folds run side by side if they fit.
        constexpr double bytesPerCell = 400;
        constexpr double bytesPerRecord = 300;
        const double perFold = (bytesPerCell + bytesOfGround(m_survey)) * static_cast<double>(m_grid.size()) +
                               bytesPerRecord * static_cast<double>(m_survey.points.size() + m_survey.plots.size());
        const bool together = perFold * threadCount() <= m_options.memory;
        // Kriging comes first, so that the shorter work fills in at the end.
        const auto run = [&](Index task) {
            const Fold fold = foldOf(static_cast<int>(task % m_options.folds), progress.silent());
            task < m_options.folds ? runKriging(fold, progress.silent()) : runRivals(fold, progress.silent());
        };
        const Index tasks = 2 * static_cast<Index>(m_options.folds);
        if (together)
            return forEachTask(tasks, progress, run);
        for (Index task = 0; task < tasks; ++task) {
            progress.report(static_cast<double>(task) / static_cast<double>(tasks));
            run(task);
        }
    }

    /// Gives each fold the kernel whose bandwidth did best on the other folds.
    Validation finish()
    {
        std::vector<double> chosen;
        for (int fold = 0; fold < m_options.folds; ++fold) {
            std::vector<double> gains(m_bandwidths.size());
            for (std::size_t width = 0; width < gains.size(); ++width)
                for (std::size_t k = 0; k < m_blocks.size(); ++k)
                    gains[width] += m_blocks[k].fold == fold ? 0 : m_byBandwidth[width][k].logGain;
            const auto best = std::max_element(gains.begin(), gains.end()) - gains.begin();
            chosen.push_back(m_bandwidths[best]);
            for (std::size_t k = 0; k < m_blocks.size(); ++k)
                if (m_blocks[k].fold == fold)
                    m_result.blocks[k].forecasts[ByKernel] = withPoissonInterval(m_byBandwidth[best][k]);
        }
        std::sort(chosen.begin(), chosen.end());
        m_result.bandwidth = chosen[chosen.size() / 2];
        return std::move(m_result);
    }

private:
    /// What is left when one fold is hidden.
    struct Fold {
        Survey rest;
        Observations seen;
        double flat;
        std::vector<Index> members;
    };

    Fold foldOf(int number, const Progress &progress) const
    {
        Fold fold{withoutFold(m_survey, m_blocks, number), {}, 0, {}};
        fold.seen = bin(fold.rest, m_grid, m_effort, progress);
        fold.flat = fold.seen.counts.sum() / fold.seen.exposure.cells.sum();
        for (Index k = 0; k < length(m_blocks); ++k)
            if (m_blocks[k].fold == number)
                fold.members.push_back(k);
        return fold;
    }

    void runKriging(const Fold &fold, const Progress &progress)
    {
        const Observed rest(fold.rest, progress);
        const SurveyModel fitted = fitSurvey(rest, m_options.model, progress);
        const std::vector<BlockForecast> kriged = krige(fold, *predictorOf(rest, fitted), progress);
        const std::optional<SurveyModel> rival = linearRivalOf(fitted, rest, m_options.model, progress);
        const std::vector<BlockForecast> linear = rival ? krige(fold, *predictorOf(rest, *rival), progress) : kriged;
        for (std::size_t member = 0; member < kriged.size(); ++member) {
            ValidatedBlock &block = m_result.blocks[fold.members[member]];
            block.forecasts[ByKriging] = kriged[member];
            block.linear = linear[member];
        }
    }

    void runRivals(const Fold &fold, const Progress &progress)
    {
        const double flat = fold.flat;
        for (const Index k : fold.members)
            m_result.blocks[k].forecasts[ByFlatMap] =
                withPoissonInterval(m_hidden[k].score([&](Index, Index) { return flat; }, flat));
        for (std::size_t width = 0; width < m_bandwidths.size(); ++width) {
            const Raster points = gaussianSmooth(fold.seen.counts, m_bandwidths[width], progress);
            const Raster ground = gaussianSmooth(fold.seen.exposure.cells, m_bandwidths[width], progress);
            // Edge-corrected, the mean where no ground is near, and with the same floor as the kriging has.
            const double trace = 1e-4 * ground.largest();
            const auto smoothed = [&](Index row, Index col) {
                return std::max((points(row, col) + trace * flat) / (ground(row, col) + trace),
                                tuning::leastShareOfMean * flat);
            };
            for (const Index k : fold.members)
                m_byBandwidth[width][k] = m_hidden[k].score(smoothed, flat);
        }
    }

    std::vector<BlockForecast> krige(const Fold &fold, const Predictor &predictor, const Progress &progress) const
    {
        const auto forecaster = predictor.forecaster(m_grid, m_options.memory, progress);
        const Block &wanted = forecaster->wanted();
        const auto kriged = [&](Index row, Index col) {
            return forecaster->intensityAt((wanted.row + row) * forecaster->grid().cols + wanted.col + col);
        };
        std::vector<BlockForecast> forecasts(fold.members.size());
        forEachTask(length(forecasts), progress, [&](Index k) {
            const Hidden &hidden = m_hidden[fold.members[k]];
            forecasts[k] = hidden.score(kriged, fold.flat);
            forecasts[k].interval = countInterval(
                forecaster->forecast(hidden.seen.exposure.cells, {}, progress.silent()), m_options.confidence);
        });
        return forecasts;
    }

    BlockForecast withPoissonInterval(BlockForecast forecast) const
    {
        forecast.interval = countInterval(
            {forecast.predicted, m_dispersion * forecast.predicted, std::min(1.0, m_dispersion)}, m_options.confidence);
        return forecast;
    }

    const Survey &m_survey;
    const ValidationOptions &m_options;
    std::vector<SurveyBlock> m_blocks;
    std::vector<Hidden> m_hidden;
    Grid m_grid;
    Raster m_effort;
    double m_dispersion = 1;
    std::vector<double> m_bandwidths;
    std::vector<std::vector<BlockForecast>> m_byBandwidth;
    Validation m_result;
};

} // namespace

Validation crossValidate(const Survey &survey, const ValidationOptions &options, const Progress &progress)
{
    return crossValidate(Observed(survey, progress), options, progress);
}

Validation crossValidate(const Observed &observed, const ValidationOptions &options, const Progress &progress)
{

    if (options.folds < 2)
        throw InputError(text("Cross-validation takes at least 2 folds, and {} were asked for.", options.folds));
    Validator validator(observed, options, progress.part(0, 0.1));
    progress.begin(text("Predicting the hidden blocks"));
    validator.runFolds(progress.part(0.1, 1));
    return validator.finish();
}

} // namespace ppkrige
