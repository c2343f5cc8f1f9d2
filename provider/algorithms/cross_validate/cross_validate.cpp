#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "validation_report.h"

namespace ppkrige {
namespace {

/// In the order of Contender.
constexpr std::array<const char *, ContenderCount> prefixes{"", "KERNEL_", "FLAT_"};

void declareScores(Form &form, const QString &prefix, const QString &name)
{
    form.numberResult(prefix + "LOG_SCORE", tr("{}: log score", name));
    form.numberResult(prefix + "RMSE", tr("{}: RMSE", name));
    form.numberResult(prefix + "BIAS", tr("{}: bias", name));
    form.numberResult(prefix + "COVERAGE", tr("{}: coverage (a share)", name));
}

void giveScores(Run &run, const QString &prefix, const Scores &scores)
{
    run.result(prefix + "LOG_SCORE", scores.logScore);
    run.result(prefix + "RMSE", scores.rmse);
    run.result(prefix + "BIAS", scores.bias);
    run.result(prefix + "COVERAGE", scores.coverage);
}

class CrossValidate : public Algorithm {
public:
    CrossValidate()
        : Algorithm({"crossvalidate", tr("Cross-validate"), Group::Checks,
                     tr("Tests how well kriging predicts ground that it has not seen."),
                     tr("validation,accuracy,residuals"), makeCrossValidate, "checking"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Either);
        form.real({"BLOCK_SIZE", tr("Block size (metres)"),
                   tr("The side of the squares that are hidden. Leave it empty to follow the gaps in the surveyed "
                      "area.")})
            .optional();
        form.whole({"FOLDS", tr("Folds"), tr("The blocks are hidden in this many turns.")}, 5, 2, 1000).advanced();
        declareConfidence(form).advanced();
        declareAreaUnit(form).advanced();
        declarePredictor(form);
        declareModel(form);
        declareSeed(form).advanced();
        declareCellSize(form,
                        tr("It is rounded to divide a block. Leave it empty for a size that resolves the pattern."))
            .advanced();
        form.featureOutput({"OUTPUT", tr("Blocks"),
                            tr("Each block's fold, surveyed area in m² and observed count, kriging's predicted, lower "
                               "and upper, and the kernel's and the flat map's predictions. With the log-Gaussian "
                               "predictor, the linear one's too.")},
                           Form::Shapes::Polygons)
            .offered();
        form.report();
        const QStringList names{tr("Kriging"), tr("Kernel"), tr("Flat map")};
        for (int k = 0; k < names.size(); ++k)
            declareScores(form, prefixes.at(k), names[k]);
        declareScores(form, "LINEAR_", tr("Linear predictor"));
        form.numberResult("BEST_PREDICTOR", tr("The predictor to use, of those tried (0 or 1)"));
        form.numberResult("BLOCK_SIZE", tr("Block size (metres)"));
        form.numberResult("BANDWIDTH", tr("Bandwidth of the kernel (metres)"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Either);
        m_model = ModelChoice(arguments, m_inputs);
        m_options.blockSize = arguments.real("BLOCK_SIZE");
        m_options.cellSize = arguments.real("CELL_SIZE");
        m_options.folds = arguments.whole("FOLDS");
        m_options.seed = arguments.whole("SEED");
        m_options.confidence = arguments.real("CONFIDENCE") / 100;
    }

    void compute(Run &run) override
    {
        warnOfConfidenceAsShare(m_options.confidence, run.progress());
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.1));
        const ToLayerCrs toLayer(data.plane, data.inputCrs);
        const Analysis analysis = m_model.analysisOf(data, run.progress());
        m_options.model = analysis.model;
        const bool both = m_options.model.possiblePredictor() == PredictorKind::LogGaussian;
        QStringList fields{"area", "observed", "predicted", "lower", "upper", "kernel", "flat"};
        if (both)
            fields << "linear";
        run.expectFeatures("OUTPUT",
                           layoutOf(compat::WkbType::Polygon, toLayer.crs(), fields, {"fold", compat::integerField}),
                           {toLayer.square(data.bounds)}, run.progress());
        m_options.memory = freeMemory();

        const Validation validation = crossValidate(analysis.observed, m_options, run.progress(0.1, 0.97));
        run.writeReport([&] {
            return validationReport(run.reportContext(m_inputs, {}), data.survey, validation, m_options.confidence);
        });

        const auto feature = [&](Index k) {
            const ValidatedBlock &block = validation.blocks[k];
            const BlockForecast &kriged = block.forecasts[ByKriging];
            std::vector<double> values{block.area,
                                       block.observed,
                                       kriged.predicted,
                                       kriged.interval.lower,
                                       kriged.interval.upper,
                                       block.forecasts[ByKernel].predicted,
                                       block.forecasts[ByFlatMap].predicted};
            if (both)
                values.push_back(block.linear.predicted);
            return featureOf(toLayer.square(block.square), values, QgsAttributes() << block.fold + 1);
        };
        run.write("OUTPUT", {length(validation.blocks), feature}, run.progress(0.97, 1), surpriseStyle());

        for (const Contender contender : {ByKriging, ByKernel, ByFlatMap})
            giveScores(run, prefixes[contender], validation.scores(contender));
        giveScores(run, "LINEAR_", validation.underLinear().scores(ByKriging));
        run.result("BEST_PREDICTOR", static_cast<int>(validation.predictorToUse()));
        run.result("BLOCK_SIZE", validation.blockSize);
        run.result("BANDWIDTH", validation.bandwidth);
        run.giveVerdict(verdictOn(validation));
    }

    SurveyInputs m_inputs;
    ModelChoice m_model;
    ValidationOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeCrossValidate() { return new CrossValidate; }

} // namespace ppkrige
