#include "correlation_report.h"

#include "../../messages.h"
#include "../../report/page.h"

namespace ppkrige {

QString describeTendency(const CorrelationTable &table)
{
    const auto upTo = [&](double distance) {
        return tr(distance < table.r.back() ? "about {} m" : "at least {} m", toText(distance, 2));
    };
    switch (table.tendency) {
    case Tendency::Clustered:
        return tr("The points cluster, over distances up to {}.", upTo(table.clustersUpTo));
    case Tendency::Regular:
        return tr("The points repel each other, over distances up to {}.", upTo(table.repelsUpTo));
    case Tendency::RegularThenClustered:
        return tr("The points repel each other up to {}, and cluster beyond that, up to {}.", upTo(table.repelsUpTo),
                  upTo(table.clustersUpTo));
    case Tendency::Random:
        return tr("The points neither cluster nor repel more than chance would make them, at distances up to {} m.",
                  toText(table.r.back(), 2));
    case Tendency::Untested:
        break;
    }
    return tr("No simulations were run, so clustering and repulsion were not tested.");
}

QByteArray correlationReport(const ReportContext &context, const SurveyModel &fitted, const CorrelationTable &table,
                             int simulations)
{
    Page page = pageFor(context, tr("Pair correlation of {}", context.presentation.title()), describeTendency(table));
    addCorrelationFigure(page, table);
    if (!table.lower.empty())
        page.paragraph(
            tr("The envelope spans {} simulations of as many points, placed completely at random in the same surveyed "
               "area. Chance takes a curve outside it here and there, so the finding above rests on the "
               "number of pairs within each distance, tested over all distances at once.",
               simulations));
    addEffects(page, fitted);
    return finished(page, context);
}

} // namespace ppkrige
