#include "progress.h"

#include "errors.h"

#include <algorithm>

namespace ppkrige {

Progress Progress::part(double from, double to) const
{
    Progress inner = *this;
    inner.m_from = m_from + from * (m_to - m_from);
    inner.m_to = m_from + to * (m_to - m_from);
    return inner;
}

Progress Progress::silent() const
{
    Progress inner = *this;
    inner.m_silent = true;
    return inner;
}

Progress Progress::wordless() const
{
    Progress inner = *this;
    inner.m_wordless = true;
    return inner;
}

Progress Progress::warningsOnly() const
{
    Progress inner = *this;
    inner.m_onlyWarns = true;
    return inner;
}

void Progress::check() const
{
    if (m_feedback && m_feedback->cancelled())
        throw Cancelled();
}

void Progress::report(double fraction) const
{
    check();
    if (m_feedback && !m_silent)
        m_feedback->advance(m_from + std::clamp(fraction, 0.0, 1.0) * (m_to - m_from));
}

void Progress::inform(const std::string &message) const
{
    if (m_feedback && !m_silent && !m_wordless && !m_onlyWarns)
        m_feedback->inform(message);
}

void Progress::warn(const std::string &message) const
{
    if (m_feedback && !m_silent && !m_wordless)
        m_feedback->warn(message);
}

void Progress::begin(const std::string &stage) const
{
    check();
    if (m_feedback && !m_silent && !m_onlyWarns)
        m_feedback->begin(stage);
}

} // namespace ppkrige
