#include "validation_report.h"

#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/map_figure.h"
#include "../../report/page.h"

#include <cmath>

namespace ppkrige {
namespace {

QString comparison(const Validation &validation, Contender rival, const QString &name)
{
    const double lead = validation.advantageOver(rival);
    if (std::abs(lead) >= clearLead)
        return tr(lead > 0 ? "Kriging predicts the hidden ground better than {}."
                           : "Kriging loses to {}: it predicts the hidden ground worse.",
                  name);
    if (std::abs(validation.scores(ByKriging).logScore - validation.scores(rival).logScore) < 0.002)
        return tr("Kriging does no better and no worse than {}.", name);
    return tr(lead > 0 ? "Kriging is ahead of {}, but by no more than chance could give."
                       : "Kriging is behind {}, but by no more than chance could give.",
              name);
}

QString againstRivals(const Validation &validation)
{
    return comparison(validation, ByFlatMap, tr("a flat map")) + " " +
           comparison(validation, ByKernel, tr("the Gaussian kernel"));
}

QString choiceOfPredictor(const Validation &validation)
{
    const double lead = validation.advantageOverLinear();
    if (lead == 0)
        return tr("Use either predictor: they give the same map here.");
    if (validation.predictorToUse() == PredictorKind::Linear)
        return tr("Use the linear predictor: it predicts the hidden ground better than the log-Gaussian one.");
    if (lead >= clearLead)
        return tr("Use the log-Gaussian predictor: it predicts the hidden ground better than the linear one.");
    return tr("Use the log-Gaussian predictor: the two differ by no more than chance could give, and its errors follow "
              "the density.");
}

QStringList rowOf(const QString &name, const Scores &scores)
{
    return {name, tr("{}", std::round(1000 * scores.logScore) / 1000 + 0.0), tr("{}", scores.rmse),
            tr("{}", std::round(1000 * scores.bias) / 1000 + 0.0), tr("{} %", std::round(100 * scores.coverage))};
}

QString krigingIn(const Validation &validation)
{
    return validation.predictor == PredictorKind::Linear ? tr("Linear kriging") : tr("Log-Gaussian kriging");
}

QString scatterOf(const Validation &validation)
{
    Chart::Values observed;
    Chart::Values kriged;
    Chart::Values smoothed;
    double highest = 0;
    constexpr std::size_t mostDots = 3000;
    for (std::size_t k = 0; k < validation.blocks.size(); k += validation.blocks.size() / mostDots + 1) {
        const ValidatedBlock &block = validation.blocks[k];
        observed.push_back(block.observed);
        kriged.push_back(block.forecasts[ByKriging].predicted);
        smoothed.push_back(block.forecasts[ByKernel].predicted);
        highest = std::max({highest, block.observed, kriged.back(), smoothed.back()});
    }
    Chart chart(tr("Predicted points in the block"), tr("Observed points in the block"));
    chart.add(Chart::Mark::Dashes, {}, guideColour, {0, highest}, {0, highest});
    chart.add(Chart::Mark::Dots, tr("Gaussian kernel"), "#8fa3b1", smoothed, observed);
    chart.add(Chart::Mark::Dots, krigingIn(validation), modelColour, kriged, observed);
    return chart.svg();
}

Raster residualsOf(const Validation &validation, const Box &bounds)
{
    const Grid board = Grid::over(bounds, validation.blockSize);
    Raster residuals(board, noData);
    for (const ValidatedBlock &block : validation.blocks)
        residuals(board.rowOf(block.square.top - board.cell / 2), board.colOf(block.square.left + board.cell / 2)) =
            block.observed - block.forecasts[ByKriging].predicted;
    return residuals;
}

} // namespace

QString verdictOn(const Validation &validation)
{
    if (validation.predictor == PredictorKind::Linear)
        return againstRivals(validation);
    const bool linear = validation.predictorToUse() == PredictorKind::Linear;
    return choiceOfPredictor(validation) + " " + againstRivals(linear ? validation.underLinear() : validation);
}

QByteArray validationReport(const ReportContext &context, const Survey &survey, const Validation &validation,
                            double confidence)
{
    Page page = pageFor(context, tr("Cross-validation of {}", context.presentation.title()), verdictOn(validation));
    std::vector<QStringList> rows{
        {tr("Map"), tr("Log score"), tr("RMSE"), tr("Bias"), tr("In the {} % interval", 100 * confidence)}};
    rows.push_back(rowOf(krigingIn(validation), validation.scores(ByKriging)));
    if (validation.predictor != PredictorKind::Linear) {
        const Validation linear = validation.underLinear();
        rows.push_back(rowOf(krigingIn(linear), linear.scores(ByKriging)));
    }
    rows.push_back(rowOf(tr("Gaussian kernel of {} m", validation.bandwidth), validation.scores(ByKernel)));
    rows.push_back(rowOf(tr("Flat"), validation.scores(ByFlatMap)));
    page.table(rows);
    page.paragraph(tr("The log score says how much better than a flat map the hidden points were foreseen. Higher is "
                      "better: at 0 there is no gain, and at 0.7 each point was foreseen about twice as well. It is "
                      "the gain in Poisson log-likelihood per point. RMSE is the typical miss in a block's number of "
                      "points, and bias the mean of predicted less observed. The Gaussian kernel is a heatmap. It and "
                      "the flat map have no model of their error, so their intervals allow only for chance."));
    page.figure(scatterOf(validation),
                tr("Each dot is a block that was hidden. On the dashed line the prediction is exact."));
    const Raster residuals = residualsOf(validation, survey.window.bounds());
    page.figure(
        mapFigure(residuals, residualLegend(residuals), survey.window),
        tr("{}'s residuals. Red blocks held more points than predicted, and blue ones fewer.", krigingIn(validation)));
    return finished(page, context);
}

} // namespace ppkrige
