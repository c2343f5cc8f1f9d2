#include "../messages.h"
#include "page.h"
#include "sections.h"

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

QByteArray finished(Page &page, const ReportContext &context, const QStringList &methods, const QStringList &references)
{
    page.list(tr("Warnings"), context.warnings);
    page.list(tr("Values chosen"), context.notes);
    if (!methods.isEmpty()) {
        page.heading(tr("Methods"));
        for (const QString &paragraph : QStringList(methods.join(' ')) + references)
            page.paragraph(paragraph);
    }
    return page.html();
}

} // namespace ppkrige
