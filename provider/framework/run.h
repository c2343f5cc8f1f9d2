#pragma once

#include "../report/sections.h"
#include "outputs.h"

class QgsProcessingFeedback;

namespace ppkrige {

struct SurveyInputs;

/// The bytes that can be had without swapping, as well as the system tells.
double freeMemory();

/// One run's outputs, with its log and its progress.
class Run : public Outputs, private Feedback {
public:
    Run(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
        const ProtectedInputs &inputs, const QStringList &creationOptions, const Presentation &presentation,
        QgsProcessingFeedback *feedback);

    Progress progress(double from = 0, double to = 1) { return Progress(*this).part(from, to); }
    const Presentation &presentation() const { return m_presentation; }
    ReportContext reportContext(const AreaUnit &unit) const;
    /// With how its ground is known.
    ReportContext reportContext(const SurveyInputs &inputs, const AreaUnit &unit) const;
    /// OUTPUT_HTML, if it is wanted.
    void writeReport(const std::function<QByteArray()> &content);
    /// To the log, and as the result VERDICT.
    void giveVerdict(const QString &verdict);
    const QStringList &warnings() const { return m_warnings; }

    QVariantMap finish();

private:
    bool cancelled() const override;
    void advance(double fraction) override;
    void inform(const std::string &message) override;
    void warn(const std::string &message) override;
    void begin(const std::string &stage) override;

    const Presentation &m_presentation;
    QgsProcessingFeedback *m_feedback;
    QStringList m_notes;
    QStringList m_warnings;
    std::string m_stage;
    double m_percent = 0;
};

} // namespace ppkrige
