#include "files.h"
#include "provider/compat.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>

namespace ppkrige::test {
namespace {

using ::testing::Not;

/// The nests with no model, under the log-Gaussian predictor.
QVariantMap logSurvey() { return with(plainSurvey(), {{"MODEL", {}}, {"PREDICTOR", 1}, {"CELL_SIZE", 20}}); }

Outcome estimatedWith(const QVariantMap &parameters)
{
    return run("estimateintensity", with(parameters, {{"OUTPUT", scratch(".tif")}}));
}

QString logModelFile(const QByteArray &latent)
{
    return fileWith(R"({"format": "ppkrige-model", "version": 2, "family": "thomas",
                        "parameters": {"kappa": 1e-5, "sigma": 50}, "log_gaussian": )" +
                        latent + "}",
                    ".json");
}

} // namespace

TEST(Predictor, IsLinearForScriptsAndLogGaussianInDialogs)
{
    for (const char *name : {"estimateintensity", "predictintensity", "krigecounts"}) {
        const QgsProcessingAlgorithm &algorithm =
            *QgsApplication::processingRegistry()->algorithmById(QString("ppkrige:") + name);
        EXPECT_EQ(algorithm.parameterDefinition("PREDICTOR")->defaultValue(), 0);
        EXPECT_EQ(algorithm.parameterDefinition("PREDICTOR")->defaultValueForGui(), 1);
        EXPECT_FALSE(algorithm.parameterDefinition("FINEST_SCALE")->flags() & compat::advancedParameter);
    }
    EXPECT_THAT(infoOf(estimatedWith(with(logSurvey(), {{"PREDICTOR", {}}})).path()), HasSubstr("PREDICTOR=0"));
}

TEST(Predictor, IsLinearWhereOnlyThatOneCanServeAndTheLogSaysWhy)
{
    for (const auto &[change, cause] :
         std::vector<std::pair<QVariantMap, const char *>>{{{{"PCF_MODEL", 1}}, "PCF_MODEL"},
                                                           {{{"MODEL", thomasFile()}}, "MODEL"},
                                                           {{{"METHOD", 1}}, "METHOD=0"},
                                                           {{{"COVARIANCE", 1}}, "COVARIANCE=0"}}) {
        const QVariantMap parameters = with(logSurvey(), change);
        const Outcome outcome = estimatedWith(parameters);
        EXPECT_THAT(outcome.log,
                    ::testing::ContainsRegex(std::string("The linear predictor is used, since.*") + cause));
        EXPECT_THAT(infoOf(outcome.path()), HasSubstr("PREDICTOR=0"));
        EXPECT_EQ(largestDifference(readRaster(outcome.path()),
                                    mapped("estimateintensity", with(parameters, {{"PREDICTOR", 0}}))),
                  0);
    }
}

TEST(Predictor, LogGaussianRefusesThePapersVariance)
{
    const Outcome outcome = estimatedWith(with(logSurvey(), {{"OUTPUT_VARIANCE", scratch(".tif")}}));
    EXPECT_THAT(outcome.error, HasSubstr("OUTPUT_VARIANCE"));
    EXPECT_THAT(outcome.log, Not(HasSubstr("Fitted")));
}

TEST(LogGaussianModel, SavedAndLoadedGivesTheSameMapAndServesTheLinearPredictorToo)
{
    QStringList sizes;
    for (const CountedPoint &nest : nests())
        sizes << QString::number(1 + std::floor(nest.x / 150) + sizes.size() % 2);
    const QString habitat = rasterOf(Grid::over(kilometre, 20), [](const Point &p) { return p.x + p.y; });
    for (const QVariantMap &change :
         std::vector<QVariantMap>{{},
                                  {{"PCF_MODEL", 3}},
                                  {{"INPUT", layerOf(wktOf(nests()), sizes)}, {"COUNT_FIELD", "count"}},
                                  {{"COVARIATES", QStringList{habitat}}, {"EFFECTS", 1}}}) {
        const QVariantMap survey = with(logSurvey(), change);
        const Outcome fit =
            estimatedWith(with(survey, {{"OUTPUT_MODEL", scratch(".json")}, {"OUTPUT_HTML", scratch(".html")}}));
        ASSERT_EQ(fit.error + fit.warnings, "");
        EXPECT_THAT(infoOf(fit.path()), HasSubstr("PREDICTOR=1"));
        EXPECT_THAT(contentOf(fit.path("OUTPUT_HTML")).toStdString(), HasSubstr("log-Gaussian Cox process"));
        EXPECT_EQ(QJsonDocument::fromJson(contentOf(fit.path("OUTPUT_MODEL"))).object()["version"], 2);

        const QVariantMap saved = with(survey, {{"MODEL", fit.path("OUTPUT_MODEL")}});
        const Raster want = readRaster(fit.path());
        EXPECT_LT(largestDifference(mapped("estimateintensity", saved), want), 1e-5 * want.largest());
        const Outcome linear = estimatedWith(with(saved, {{"PREDICTOR", 0}}));
        EXPECT_THAT(linear.log, HasSubstr("PREDICTOR=1 for the other"));
        EXPECT_THAT(infoOf(linear.path()), HasSubstr("PREDICTOR=0"));
    }
}

TEST(LogGaussianModel, WrittenByHandIsUsedOrRefusedByTheKeyAtFault)
{
    const auto under = [](const QByteArray &latent) {
        return estimatedWith(with(logSurvey(), {{"MODEL", logModelFile(latent)}}));
    };
    EXPECT_THAT(under(R"({"Terms": [{"variance": 1.5, "scale": "90"}]})").log, HasSubstr("is 1.5, at about 90 m"));
    for (const auto &[latent, key] : std::vector<std::pair<const char *, const char *>>{
             {"7", "terms"},
             {R"({"terms": {"variance": 1, "scale": 90}})", "terms"},
             {R"({"terms": [{"variance": 1}]})", "scale"},
             {R"({"terms": [{"variance": -1, "scale": 90}]})", "variance"},
             {R"({"terms": [{"variance": 1, "scale": 90, "lift": 9}]})", "lift"},
             {R"({"terms": [{"variance": 1, "scale": 90}, {"variance": 1, "scale": 9}]})", "increasing"},
             {R"({"terms": [], "groups": {"terms": [], "mean": 0, "least": 0, "dispersion": 1}})", "mean"}})
        EXPECT_THAT(under(latent).error, HasSubstr(key)) << latent;
    const QString besideNothing = fileWith(R"({"format": "ppkrige-model", "version": 2, "family": "mixture",
        "parameters": {"weights": [], "scales": []}, "log_gaussian": {"terms": [{"variance": 1, "scale": 90}]}})",
                                           ".json");
    EXPECT_THAT(estimatedWith(with(logSurvey(), {{"MODEL", besideNothing}})).error, HasSubstr("have none"));
}

TEST(Predictor, LogGaussianMapsARasterOfCounts)
{
    const QString counts = rasterOf(Grid::over(kilometre, 50), [](const Point &centre) {
        return totalCount(pointsWithin(nests(), Window(Box{centre.x, centre.y, centre.x, centre.y}.grown(25))));
    });
    const Raster want = mapped("estimateintensity", logSurvey());
    Raster off = mapped("krigecounts", {{"COUNTS", counts}, {"PREDICTOR", 1}, {"CELL_SIZE", 20}});
    EXPECT_NEAR(off.sum() / want.sum(), 1, 1e-4);
    off.assign([&](Index cell) { return off[cell] - want[cell]; });
    EXPECT_LT(dot(off, off), 0.03 * dot(want, want));
}

TEST(FinestScale, ThatLeavesNoClusteringIsQuestioned)
{
    for (const int predictor : {0, 1}) {
        const Outcome outcome = estimatedWith(with(logSurvey(), {{"PREDICTOR", predictor}, {"FINEST_SCALE", 5000}}));
        EXPECT_THAT(outcome.warnings, HasSubstr("finer than the FINEST_SCALE"));
        const Raster map = readRaster(outcome.path());
        EXPECT_NEAR(map.largest() * static_cast<double>(map.size()) / map.sum(), 1, 1e-5);
    }
}

} // namespace ppkrige::test
