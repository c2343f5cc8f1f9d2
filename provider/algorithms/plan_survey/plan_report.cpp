#include "plan_report.h"

#include "../../messages.h"
#include "../../report/chart.h"
#include "../../report/map_figure.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

QString errorInWords(double share) { return tr("{} %", toText(100 * share, 2)); }

/// In per cent, from `now`.
QString chartOf(const SurveyPlan &plan, double SurveyPlan::Forecast::*value, double now, const QString &label)
{
    Chart::Values plots{0};
    Chart::Values planned{100 * now};
    Chart::Values random = planned;
    for (const SurveyPlan::Step &step : plan.steps) {
        plots.push_back(plots.back() + 1);
        planned.push_back(100 * step.after.*value);
        random.push_back(100 * step.ifRandom.*value);
    }
    Chart chart(tr("New plots"), label);
    chart.add(Chart::Mark::Line, tr("As planned"), modelColour, plots, planned);
    chart.add(Chart::Mark::Dashes, tr("At random"), guideColour, plots, random);
    return chart.svg();
}

void addGains(Page &page, const SurveyPlan &plan, Goal goal)
{
    page.heading(tr("What the plots buy"));
    if (!std::isnan(plan.errorNow))
        page.figure(
            chartOf(plan, &SurveyPlan::Forecast::error, plan.errorNow, tr("Standard error of the total (%)")),
            tr("The error to expect once the first so many plots are done. What they find will move it either way."));
    if (goal != Goal::Total || std::isnan(plan.errorNow))
        page.figure(chartOf(plan, &SurveyPlan::Forecast::ofMap, 1, tr("Variance left (%)")),
                    goal == Goal::Hotspots
                        ? tr("The variance of the map where it is unsure whether the density exceeds the threshold.")
                        : tr("The variance of the whole map, of the density's logarithm."));
}

} // namespace

QString verdictOn(const SurveyPlan &plan)
{
    if (plan.steps.empty())
        return tr("The total's standard error is {} already, so no plot is needed.", errorInWords(plan.errorNow));
    const QString plots = tr(plan.steps.size() == 1 ? "{} new plot" : "{} new plots", plan.steps.size());
    if (std::isnan(plan.errorNow))
        return tr("Nothing has been found so far, so the plan spreads its {} over the gaps.", plots);
    return tr("The total is {}, with a standard error of {}. After {}, expect {}. As many at random would leave {}.",
              roughly(plan.total.total), errorInWords(plan.errorNow), plots,
              errorInWords(plan.steps.back().after.error), errorInWords(plan.steps.back().ifRandom.error));
}

QByteArray planReport(const ReportContext &context, const Survey &survey, const std::optional<SurveyModel> &fitted,
                      const SurveyPlan &plan, Goal goal)
{
    Page page = pageFor(context, tr("Where to survey next: {}", context.presentation.title()), verdictOn(plan));
    page.figure(
        planFigure(plan.intensity, densityLegend(plan.intensity, context.unit, context.presentation), survey.window,
                   mapped(plan.steps, &SurveyPlan::Step::place), plan.radius),
        tr("The new plots in blue, the first with their ranks, on the density so far. {}", describeOutline(context)));
    if (!plan.steps.empty())
        addGains(page, plan, goal);
    page.heading(tr("In the field, and afterwards"));
    page.paragraph(tr("Each plot is chosen given those before it, so if time runs out, leave the last ones. Record "
                      "those in which nothing is found too."));
    page.paragraph(
        tr(R"(The plots are no random sample, so their plain mean is biased. Analyse them with the model: add them to )"
           R"(the survey so far, and give all to "Totals by zone" with the log-Gaussian kind of model.)"));
    QStringList methods{
        tr("From {}, further plots were chosen with ppkrige {}, each in turn as the one that most lowered {}.",
           describeData(survey, context.presentation.quantity), PPKRIGE_VERSION,
           goal == Goal::Total && fitted ? say("the variance of the total")
           : goal == Goal::Hotspots      ? say("the variance of the log intensity near a threshold")
                                         : say("the mean variance of the log intensity"))};
    if (fitted)
        methods << krigingMethods(*fitted, plan.total.predictor, {});
    return finished(page, context, methods);
}

} // namespace ppkrige
