#pragma once

#include "core/support/numbers.h"
#include "core/support/progress.h"

#include <QRegularExpression>
#include <QVariant>

#include <functional>
#include <map>

// What we know of the exports of GBIF, eBird, iNaturalist, Movebank, ODK and Kobo.

namespace ppkrige {

/// The first whose name, in lower case and of letters alone, is all of the pattern. Negative if there is none.
int columnLike(QStringList columns, const char *pattern);

enum class FileOfDownload { Records, Searches, Other };

/// By its name.
FileOfDownload roleOf(const QString &file);

/// Whether a source gives this column as the longitude of its records, whatever others it has.
bool isDocumentedLongitude(const QString &column);

/// Tells the rows that their source marks as no plain sighting at their place, and tallies them.
class RecordMarks {
public:
    using Cell = std::function<QVariant(int column)>;
    /// Among plots an absence is a count of zero, and among sightings it is left out.
    enum class Fate { Kept, Absent, LeftOut };

    RecordMarks(const QStringList &columns, bool ofPlots);

    /// Those that it needs.
    QList<int> columns() const;
    /// A row that is not usable, for want of a count, leaves its place to another observer's copy.
    Fate fateOf(const Cell &cell, bool isUsable);
    void report(const QString &label, const Progress &progress) const;

private:
    struct Found {
        std::size_t mark;
        int column;
        QString name;
        QRegularExpression values;
        Index rows = 0;
    };

    bool isRepeated(const Cell &cell, bool isUsable);

    bool m_ofPlots;
    std::vector<Found> m_found;
    /// eBird's columns for a shared checklist, one observer's copy of it, and the species.
    int m_group;
    int m_checklist;
    int m_species;
    std::map<QString, QString> m_firstChecklists;
    Index m_repeated = 0;
};

} // namespace ppkrige
