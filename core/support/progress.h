#pragma once

#include <string>

namespace ppkrige {

/// What the caller implements to follow or stop a computation.
/// cancelled() may be called from any thread, the others only from the one that started the work.
class Feedback {
public:
    virtual ~Feedback() = default;
    virtual bool cancelled() const { return false; }
    virtual void advance(double /*fraction*/) {}
    virtual void inform(const std::string & /*message*/) {}
    virtual void warn(const std::string & /*message*/) {}
    /// A stage of the work has begun, and lasts until the next does.
    virtual void begin(const std::string & /*stage*/) {}
};

/// One step's share of a Feedback. The default reports to nobody.
class Progress {
public:
    Progress() = default;
    explicit Progress(Feedback &feedback) : m_feedback(&feedback) {}

    /// The stretch between two fractions of this one.
    Progress part(double from, double to) const;
    /// For inner and repeated work, on any thread: it can be cancelled, but reports nothing.
    Progress silent() const;
    /// For work whose messages were given already: it reports only how far it is.
    Progress wordless() const;
    /// For one of many like pieces of work, whose values would crowd the log.
    Progress warningsOnly() const;

    /// Throws Cancelled if the caller asked to stop.
    void check() const;
    void report(double fraction) const;
    void inform(const std::string &message) const;
    void warn(const std::string &message) const;
    /// Names the stage that starts now, as in "Fitting the model".
    void begin(const std::string &stage) const;

private:
    Feedback *m_feedback = nullptr;
    double m_from = 0;
    double m_to = 1;
    bool m_silent = false;
    bool m_wordless = false;
    bool m_onlyWarns = false;
};

} // namespace ppkrige
