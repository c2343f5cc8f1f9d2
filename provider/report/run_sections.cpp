#include "../messages.h"
#include "page.h"
#include "reports.h"

// What every report says of its run.

namespace ppkrige {

Page pageFor(const ReportContext &context, const QString &title, const QString &finding)
{
    Page page(title);
    page.finding(finding);
    if (!context.presentation.subsets.isEmpty())
        page.paragraph(context.presentation.subsets.join(' '));
    return page;
}

void addLog(Page &page, const ReportContext &context)
{
    page.list(tr("Warnings"), context.warnings);
    page.list(tr("Values chosen"), context.notes);
}

} // namespace ppkrige
