#include "run.h"

#include <qgsprocessingfeedback.h>

namespace ppkrige {

ReportContext Run::reportContext(const QString &subject, const AreaUnit &unit) const
{
    return {subject, unit.label, unit.squareMetres, m_notes, m_warnings};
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
    m_notes << QString::fromStdString(message);
    if (m_feedback)
        m_feedback->pushInfo(m_notes.back());
}

void Run::warn(const std::string &message)
{
    m_warnings << QString::fromStdString(message);
    if (m_feedback)
        m_feedback->pushWarning(m_warnings.back());
}

} // namespace ppkrige
