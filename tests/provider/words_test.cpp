#include "core/support/text.h"
#include "files.h"
#include "provider/compat.h"

#include <QRegularExpression>
#include <QTranslator>
#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include <cmath>

namespace ppkrige::test {
namespace {

using ::testing::ContainsRegex;
using ::testing::Not;

class Brackets : public QTranslator {
public:
    bool isEmpty() const override { return false; }
    QString translate(const char *context, const char *source, const char * /*disambiguation*/,
                      int /*n*/) const override
    {
        return QString(context) == "ppkrige" ? QString("«%1»").arg(source) : QString();
    }
};

std::string reportOf(const char *algorithm, const QVariantMap &parameters)
{
    const Outcome outcome =
        run(algorithm, with(parameters, {{"OUTPUT", "TEMPORARY_OUTPUT"}, {"OUTPUT_HTML", scratch(".html")}}));
    EXPECT_EQ(outcome.error, "");
    return contentOf(outcome.path("OUTPUT_HTML")).toStdString();
}

double numberAfter(const QString &words, const std::string &in)
{
    return QRegularExpression(words + R"( ([\d.]*\d))").match(QString::fromStdString(in)).captured(1).toDouble();
}

} // namespace

TEST(Dialogs, ShowLittleAtFirstOfferTheReportAndUseNoInsidersWords)
{
    const QRegularExpression insiders(R"([Tt]he paper|\bnats\b|as known|mixture|\bINPUT\b)");
    for (const QgsProcessingAlgorithm *algorithm :
         QgsApplication::processingRegistry()->providerById("ppkrige")->algorithms()) {
        QStringList words{algorithm->shortHelpString()};
        int basic = 0;
        for (const QgsProcessingParameterDefinition *parameter : algorithm->parameterDefinitions()) {
            words << parameter->description() << parameter->help();
            if (const auto *choice = dynamic_cast<const QgsProcessingParameterEnum *>(parameter))
                words << choice->options();
            basic += parameter->isDestination() || parameter->flags().testFlag(compat::advancedParameter) ? 0 : 1;
            if (parameter->name() == "OUTPUT_HTML") {
                EXPECT_TRUE(static_cast<const QgsProcessingDestinationParameter *>(parameter)->createByDefault());
            }
        }
        EXPECT_LE(basic, 9) << algorithm->name().toStdString();
        EXPECT_EQ(words.filter(insiders).join('\n').toStdString(), "");
    }
    EXPECT_FALSE(
        run("estimateintensity", with(plainSurvey(), {{"OUTPUT", scratch(".tif")}})).results.contains("OUTPUT_HTML"));
}

TEST(Toolbox, LeadsFromEachWordToTheOneOrTwoThatFit)
{
    const std::map<QString, QString> fitting{{"heatmap", "estimateintensity"},
                                             {"density", "estimateintensity krigecounts"},
                                             {"crime", "estimateintensity hotspots"},
                                             {"species", "estimateintensity krigecounts mapbykind"},
                                             {"rate", "comparepatterns"},
                                             {"risk", "comparepatterns"},
                                             {"hotspot", "hotspots"},
                                             {"abundance", "distancesampling zonetotals"},
                                             {"krige counts", "krigecounts"}};
    for (const auto &[word, expected] : fitting) {
        QStringList found;
        for (const QgsProcessingAlgorithm *each :
             QgsApplication::processingRegistry()->providerById("ppkrige")->algorithms())
            if (!(each->tags() << each->id() << each->displayName() << each->shortDescription() << each->group())
                     .filter(word, Qt::CaseInsensitive)
                     .isEmpty())
                found << each->name();
        found.sort();
        EXPECT_EQ(found.join(' ').toStdString(), expected.toStdString()) << word.toStdString();
    }
}

TEST(Report, SaysWhatWasCountedAndThatASelectionOrAFilterWasUsed)
{
    const QString points = layerOf(wktOf(nests()));
    const auto reportFor = [](const QVariant &input) {
        return reportOf("estimateintensity", with(plainSurvey(), {{"INPUT", input}, {"QUANTITY", "<nests>"}}));
    };
    EXPECT_THAT(reportFor(selection(points, "$id <= 300")),
                ContainsRegex("From 300 &lt;nests&gt; found.*A selection was used: 300 of the 440 features"));
    EXPECT_THAT(reportFor(points + "|subset=fid < 301"), HasSubstr("was filtered by fid &lt; 301."));
    EXPECT_THAT(reportFor(points), Not(ContainsRegex("selection|filtered by")));
}

TEST(Report, SetsTheSurveyBesideSimulationsOfItsModelAndPrintsNoExponents)
{
    const QString classes = rasterOf(Grid::over(kilometre.grown(500), 10), [](const Point &p) {
        const auto isNear = [&](const Point &nest) { return std::hypot(nest.x - p.x, nest.y - p.y) < 60; };
        return std::any_of(nests().begin(), nests().end(), isNear) ? 1 : 2;
    });
    const QVariantMap survey = with(plainSurvey(), {{"MODEL", {}}, {"PREDICTOR", 1}, {"AREA_UNIT", 2}});
    EXPECT_THAT(reportOf("estimateintensity", survey),
                ContainsRegex("Simulations of the model.*clustering lies within"));
    const QString zones = layerOf(wktOf(chequerboard(kilometre.grown(50), 110)).mid(0, 400));
    for (const char *id : {"estimateintensity", "hotspots", "zonetotals"})
        EXPECT_THAT(reportOf(id, with(survey, {{"CATEGORIES", classes}, {"ZONES", zones}})),
                    Not(ContainsRegex("[ >(][0-9.]+e[-+][0-9]")));
}

TEST(Messages, GiveTheLabelOfEachParameterThatTheyName)
{
    const QVariantMap tracks{{"WINDOW", layerOf({"LINESTRING(" + at(0, 0) + "," + at(900, 900) + ")"})},
                             {"OUTPUT", scratch(".tif")}};
    EXPECT_THAT(run("predictintensity", with(plainSurvey(), tracks)).error,
                HasSubstr("calls SEARCH_DISTANCE \"Distance searched (metres)\", under Advanced"));
}

TEST(Messages, OfTheCoreAreTranslatedLikeTheProviders)
{
    Brackets brackets;
    QCoreApplication::installTranslator(&brackets);
    const QVariantMap survey = with(plainSurvey(), {{"MODEL", {}}, {"PREDICTOR", 1}, {"OUTPUT", scratch(".tif")}});
    const Outcome made = runAsTask("estimateintensity", survey);
    const Outcome refused = run("estimateintensity", with(survey, {{"CELL_SIZE", 1e-4}}));
    QCoreApplication::removeTranslator(&brackets);
    EXPECT_THAT(made.log, HasSubstr("«Cell size"));
    for (const std::string &stage : made.stages)
        EXPECT_THAT(stage, ::testing::StartsWith("«"));
    EXPECT_THAT(refused.error, ::testing::StartsWith("«A cell size"));
    EXPECT_THAT(run("estimateintensity", survey).log, Not(HasSubstr("«")));
}

TEST(Messages, SayThatACompleteCountHoldsWhatWasCounted)
{
    for (const int predictor : {0, 1}) {
        const Outcome outcome =
            run("estimateintensity",
                with(plainSurvey(), {{"MODEL", {}}, {"PREDICTOR", predictor}, {"OUTPUT", scratch(".tif")}}));
        EXPECT_NEAR(numberAfter("The map holds", outcome.log), static_cast<double>(nests().size()), 0.05);
    }
}

TEST(Report, GivesEffectsAsRatiosAndNamesTheCovariatesTheScalesAndAGuessedHull)
{
    const QString classes =
        rasterOf(Grid::over(kilometre.grown(500), 10), [](const Point &p) { return p.x < 600 ? 1 : 2; });
    const QVariantMap survey = with(plainSurvey(), {{"MODEL", {}}, {"CATEGORIES", classes}});
    const std::string report = reportOf("estimateintensity", survey);
    const auto east =
        static_cast<double>(std::count_if(nests().begin(), nests().end(), [](const Point &p) { return p.x >= 600; }));
    const double ratio = (east / 0.4) / ((static_cast<double>(nests().size()) - east) / 0.6);
    EXPECT_THAT(report, HasSubstr("<td>" + toText(ratio, 2) + " times as many ("));
    EXPECT_THAT(report, ContainsRegex("log-linear trend in f[^<]* .in classes."));
    EXPECT_THAT(report, ContainsRegex("were clustered at about [0-9]"));
    EXPECT_THAT(report, Not(HasSubstr("hull")));
    EXPECT_THAT(reportOf("estimateintensity", with(survey, {{"WINDOW", {}}})),
                HasSubstr("guessed as the points' convex hull"));
    EXPECT_THAT(reportOf("zonetotals", with(survey, {{"ZONES", layerOf({wktOf(kilometre)})}})),
                HasSubstr("Totals were estimated from"));
}

TEST(Report, DescribesWhatWasDoneUnderVisitsOrWithoutSmoothing)
{
    const std::string visited =
        reportOf("zonetotals", with(plainSurvey(), {{"WINDOW", layerOf({wktOf(kilometre)}, {"2"})},
                                                    {"EFFORT_FIELD", "count"},
                                                    {"ZONES", layerOf({wktOf(kilometre)})}}));
    EXPECT_THAT(visited, HasSubstr("the numbers to expect at one visit"));
    EXPECT_THAT(visited, Not(HasSubstr("seen in its zone plus")));
    EXPECT_THAT(reportOf("estimateintensity", with(plainSurvey(), {{"METHOD", 1}})), Not(HasSubstr("by kriging")));
}

TEST(SavedLimit, HasALegendThatSaysWhereItGoesBeyondTheMapsColours)
{
    const QString upper = scratch("");
    run("estimateintensity", with(plainSurvey(), {{"OUTPUT", scratch(".tif")}, {"OUTPUT_UPPER", upper + ".tif"}}));
    EXPECT_THAT(contentOf(upper + ".qml").toStdString(), HasSubstr("or more"));
}

TEST(Report, SaysWhereItsColoursEndAndWhatItsDotsAre)
{
    PointPattern points = nests();
    for (int k = 0; k < 300; ++k)
        points.push_back({{500 + 0.1 * k * std::cos(k), 500 + 0.1 * k * std::sin(k)}});
    const Outcome outcome = run("estimateintensity", with(plainSurvey(), {{"INPUT", layerOf(wktOf(points))},
                                                                          {"MODEL", {}},
                                                                          {"PREDICTOR", 1},
                                                                          {"OUTPUT", scratch(".tif")},
                                                                          {"OUTPUT_HTML", scratch(".html")}}));
    const std::string report = contentOf(outcome.path("OUTPUT_HTML")).toStdString();
    const double peak = readRaster(outcome.path()).largest();
    EXPECT_NEAR(numberAfter("The highest is", report), peak, 1e-3 * peak);
    EXPECT_LT(numberAfter("The colours end at", report), 0.9 * peak);
    EXPECT_THAT(report, HasSubstr("Black dots are the points"));
}

} // namespace ppkrige::test
