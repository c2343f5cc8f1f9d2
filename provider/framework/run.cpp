#include "run.h"

#include "../input/survey/survey_layers.h"
#include "../messages.h"
#include "../system/available_memory.h"
#include "parameter_key.h"

#include <qgsprocessingfeedback.h>

#include <cpl_vsi.h>
#include <utility>

namespace ppkrige {

double freeMemory()
{
    // GDAL knows the installed memory and the process's limits, but not what is in use.
    const auto usable = static_cast<double>(CPLGetUsablePhysicalRAM());
    const double available = availableMemory();
    return usable > 0 ? std::min(0.8 * usable, available) : available;
}

Run::Run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
         const ProtectedInputs &inputs, const QStringList &creationOptions, const Presentation &presentation,
         QgsProcessingFeedback *feedback)
    : Outputs(algorithm, parameters, context, inputs, creationOptions, presentation.subject()),
      m_presentation(presentation), m_feedback(feedback)
{
    for (const QString &sentence : feedback ? presentation.subsets : QStringList())
        feedback->pushInfo(sentence);
}

ReportContext Run::reportContext(const AreaUnit &unit) const { return {m_presentation, unit, m_notes, m_warnings}; }

ReportContext Run::reportContext(const SurveyInputs &inputs, const AreaUnit &unit) const
{
    ReportContext context = reportContext(unit);
    context.groundIsHull = inputs.groundIsGuessed();
    return context;
}

void Run::writeReport(const std::function<QByteArray()> &content)
{
    write("OUTPUT_HTML", [&] {
        progress().begin(say("Writing the report"));
        return content();
    });
}

void Run::giveVerdict(const QString &verdict)
{
    progress().inform(verdict.toStdString());
    result("VERDICT", verdict);
}

QVariantMap Run::finish()
{
    progress().report(1);
    return commit(progress(1, 1));
}

bool Run::cancelled() const { return m_feedback && m_feedback->isCanceled(); }

void Run::advance(double fraction)
{
    // Each call crosses to the main thread, so small steps are saved up.
    if (m_feedback && (100 * fraction >= m_percent + 0.5 || fraction == 1))
        m_feedback->setProgress(m_percent = 100 * fraction);
}

void Run::inform(const std::string &message)
{
    m_notes << withParameterKey(QString::fromStdString(message), algorithm());
    if (m_feedback)
        m_feedback->pushInfo(m_notes.back());
}

void Run::warn(const std::string &message)
{
    m_warnings << withParameterKey(QString::fromStdString(message), algorithm());
    if (m_feedback)
        m_feedback->pushWarning(m_warnings.back());
}

void Run::begin(const std::string &stage)
{
    if (m_feedback && std::exchange(m_stage, stage) != stage)
        m_feedback->setProgressText(QString::fromStdString(stage) + QChar(0x2026));
}

} // namespace ppkrige
