#pragma once

#include "../table/downloads.h"
#include "../value_tally.h"
#include "core/survey/survey.h"
#include "labels.h"
#include "numerals.h"
#include "several_kinds.h"

namespace ppkrige {

/// How a table of several kinds tells them apart. A long one has the kind as its field of layers.
struct KindFields {
    /// Of a wide one: a column of counts for each.
    QStringList columns;
    /// Of a long one of plots. Without a name, any columns that are called a visit or a date serve.
    LabelField visits;
};

/// Those.
QList<int> columnsOfVisits(const QStringList &names);

struct CountField {
    /// Empty if each point is one individual.
    QString name;
    /// Whether a point whose count is blank or "X" is one individual, or is skipped.
    bool uncountedIsOne = false;
    /// Whether each record is a plot. One with a count of zero or none is then kept, and may have an effort.
    bool ofPlots = false;
    QString effortName = {};
    /// For sightings from transects.
    QString distanceName = {};
    /// Of the area searched at each plot.
    QString areaName = {};
    /// Of periods, or of kinds.
    LabelField layers = {};
    std::optional<KindFields> kinds = {};
    /// Whether all records go into one map, which is worth a warning if they are of several species.
    bool isPooled = false;
    /// Of the segment that each point is the middle of.
    QString lengthName = {};
    /// Of sightings, for their detection function.
    std::vector<LabelField> covariates = {};

    /// Whether it tells what was found, and not only where anyone looked.
    bool hasFinds() const { return !name.isEmpty() || kinds; }
};

/// Where those are. Negative for one that was not asked for.
struct RecordColumns {
    int count = -1;
    int effort = -1;
    int distance = -1;
    int area = -1;
    int layer = -1;
    int length = -1;
    int visit = -1;
    QList<int> kinds = {};
    QList<int> covariates = {};

    /// `find` is given each name that was asked for.
    static RecordColumns of(const CountField &field, const std::function<int(const QString &)> &find);
    /// Those that hold numbers.
    QList<int> numbers() const { return QList<int>{count, effort, distance, area, length} + kinds; }
};

/// What a feature or a row tells beside its place. A blank is NaN.
struct Record {
    double count = 1;
    double effort = 1;
    double distance = noData;
    double area = noData;
    /// The feature's id, or the table's line.
    qint64 number = 0;
    /// The number of its label.
    int layer = 0;
    /// Among kinds: what a plot or a wide row tells of each, and the number of its visit. `count` is their sum.
    std::vector<PlotVisit> kinds = {};
    int visit = 0;
    double length = noData;
    /// The number of its label in each.
    std::vector<int> covariates = {};
};

/// Reads the features of a layer and the rows of a table alike.
class RecordReader {
public:
    /// `place` words a feature's id or a line's number, as "of feature {}" does.
    RecordReader(CountField field, const QStringList &names, RecordColumns columns, QString place,
                 DecimalMark mark = {});

    /// Those that it needs.
    QList<int> columns() const;
    bool readsPlots() const { return m_field.ofPlots; }
    bool readsSightings() const { return m_columns.distance >= 0 || !m_columns.covariates.isEmpty(); }
    /// Absent if its source marks it as one to leave out. Refuses a value that is no number or could be read in two
    /// ways, and a negative count or effort.
    template <class Cells> std::optional<Record> read(const Cells &cells, qint64 number)
    {
        return recordOf([&](int column) { return cells.value(column); }, number);
    }
    /// Of those marks, and of a count such as 9999 among small ones.
    void report(const QString &label, const Progress &progress) const;

private:
    std::optional<Record> recordOf(const RecordMarks::Cell &cell, qint64 number);
    double countOf(const QVariant &value, const QString &field, qint64 number);
    void readKinds(const RecordMarks::Cell &cell, Record &record);
    double amountOf(const QVariant &value, qint64 number, const char *noun, const QString &field,
                    double lowest = 0) const;

    CountField m_field;
    RecordColumns m_columns;
    QStringList m_names;
    QList<int> m_visits;
    RecordMarks m_marks;
    SeveralKinds m_severalKinds;
    QString m_place;
    DecimalMark m_mark;
    ValueTally m_tally;
};

} // namespace ppkrige
