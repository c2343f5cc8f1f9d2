#include "downloads.h"

#include "../../messages.h"
#include "../vector/numerals.h"

namespace ppkrige {
namespace {

enum class Treatment { Vouches, Absent, LeftOut, Doubted };

struct Mark {
    /// Patterns of columns' names, in lower case and of letters alone. The first tells the source, where the second is
    /// too common a name for that.
    const char *beside;
    const char *column;
    /// A pattern of the whole value, in any case. Null for a number above `most`.
    const char *values;
    Treatment effect;
    const char *words;
    double most = 0;
};

constexpr const char *yes = "true|t|1|yes";
constexpr const char *no = "false|f|0|no";
constexpr const char *gbif = "gbifid|decimallatitude";
constexpr const char *eBird = "samplingeventidentifier|groupidentifier";
constexpr const char *movebank = "locationlong|(individual|tag)localidentifier";
constexpr const char *odkOrKobo = "(system)?reviewstate|(meta)?instanceid|parentkey|validationstatus|submissiontime";

/// The first that a row bears decides its fate. A doubted row may be what the user wants, as fossils are to some.
const std::vector<Mark> &marks()
{
    const char *absent = QT_TR_NOOP("record an absence");
    const char *outlier = QT_TR_NOOP("are marked as outliers");
    const char *rejected = QT_TR_NOOP("were not accepted on review");
    const char *unsettled = QT_TR_NOOP("are not verified");
    const char *captive = QT_TR_NOOP("are captive, cultivated or escaped");
    const char *obscured = QT_TR_NOOP("have their place obscured");
    const char *rough = QT_TR_NOOP("are placed no better than to a kilometre");
    static const std::vector<Mark> all{
        {"", "manuallymarkedvalid", yes, Treatment::Vouches, ""},
        {movebank, "visible", no, Treatment::LeftOut, outlier},
        {"", "(manually|algorithm|import)markedoutlier", yes, Treatment::LeftOut, outlier},
        {eBird, "approved", no, Treatment::LeftOut, rejected},
        {odkOrKobo, "(system)?reviewstate|validationstatus", "rejected|.*not.approved.*", Treatment::LeftOut, rejected},
        {"", "occurrencestatus", "absent", Treatment::Absent, absent},
        // Later versions of QGIS read a column of zeros and ones as true and false.
        {gbif, "individualcount", "0|false", Treatment::Absent, absent},
        {eBird, "speciesobserved", no, Treatment::Absent, absent},
        {"", "basisofrecord", "fossil.?specimen", Treatment::Doubted, QT_TR_NOOP("are fossils")},
        {"", "basisofrecord", "living.?specimen", Treatment::Doubted, captive},
        {"", "(degreeof)?establishment(means)?", "captive|cultivated|managed", Treatment::Doubted, captive},
        {"", "captivecultivated", yes, Treatment::Doubted, captive},
        {eBird, "exoticcode", "X", Treatment::Doubted, captive},
        {"", "coordinatesobscured|(taxon)?geoprivacy", "true|t|1|obscured|private", Treatment::Doubted, obscured},
        {"", "informationwithheld|datageneralizations", ".*(coordinate|location|obscur|generali[sz]).*",
         Treatment::Doubted, obscured},
        {gbif, "issues?", ".*(COORDINATE_MISMATCH|PRESUMED_(SWAPPED|NEGATED)|REPROJECTION_(FAILED|SUSPICIOUS)).*",
         Treatment::Doubted, QT_TR_NOOP("have coordinates that GBIF suspects")},
        {"", "coordinateuncertaintyinmeters|(public)?positionalaccuracy|locationerrornumerical", nullptr,
         Treatment::Doubted, rough, 1000},
        {odkOrKobo, ".+(accuracy|precision)", nullptr, Treatment::Doubted, rough, 1000},
        {gbif, "coordinateprecision", nullptr, Treatment::Doubted, rough, 0.01},
        {"", "argoslc", "0|A|B|Z", Treatment::Doubted, rough},
        {eBird, "localitytype", "S|C|T|PC", Treatment::Doubted, rough},
        {"", "effortdistancekm|distancetraveledkm", nullptr, Treatment::Doubted,
         QT_TR_NOOP("are from anywhere on a route of over 5 km"), 5},
        {"", "qualitygrade|(system)?reviewstate|validationstatus", "casual|hasIssues|.*on.hold.*", Treatment::Doubted,
         unsettled},
    };
    return all;
}

QRegularExpression whole(const QString &pattern)
{
    return QRegularExpression(QRegularExpression::anchoredPattern(pattern), QRegularExpression::CaseInsensitiveOption);
}

/// R and its packages respell the names with points or underscores.
QString lettersOf(const QString &column)
{
    static const QRegularExpression other(R"(\P{L})");
    return column.toLower().remove(other);
}

} // namespace

int columnLike(QStringList columns, const char *pattern)
{
    std::transform(columns.begin(), columns.end(), columns.begin(), lettersOf);
    return static_cast<int>(columns.indexOf(whole(pattern)));
}

FileOfDownload roleOf(const QString &file)
{
    static const QRegularExpression searches = whole(R"((.*/)?(ebd_.*sampling.*|.*_sampling|event)\.txt)");
    // A Darwin Core Archive has its records twice, and macOS adds hidden files.
    static const QRegularExpression other =
        whole(R"((.*/)?(\..*|(verbatim|multimedia)\.txt|(.*\W)?(audit|reference-data)\.csv))");
    return file.contains(other)      ? FileOfDownload::Other
           : file.contains(searches) ? FileOfDownload::Searches
                                     : FileOfDownload::Records;
}

bool isDocumentedLongitude(const QString &column) { return lettersOf(column) == "locationlong"; }

RecordMarks::RecordMarks(const QStringList &columns, bool ofPlots)
    : m_ofPlots(ofPlots), m_group(columnLike(columns, "groupidentifier")),
      m_checklist(columnLike(columns, "samplingeventidentifier")),
      m_species(columnLike(columns, "(common|scientific)name"))
{
    for (std::size_t k = 0; k < marks().size(); ++k) {
        const Mark &mark = marks()[k];
        const QRegularExpression name = whole(mark.column);
        if (*mark.beside == '\0' || columnLike(columns, mark.beside) >= 0)
            for (int column = 0; column < columns.size(); ++column)
                if (lettersOf(columns[column]).contains(name))
                    m_found.push_back({k, column, columns[column], whole(mark.values)});
    }
}

QList<int> RecordMarks::columns() const
{
    QList<int> needed = m_group < 0 ? QList<int>() : QList<int>{m_group, m_checklist, m_species};
    for (const Found &found : m_found)
        needed << found.column;
    return needed;
}

bool RecordMarks::isRepeated(const Cell &cell, bool isUsable)
{
    if (m_group < 0 || m_checklist < 0 || isMissing(cell(m_group)))
        return false;
    // One checklist can have several rows of a species, for its subspecies.
    const QString checklist = cell(m_checklist).toString();
    const QString seen = cell(m_group).toString() + '\t' + cell(m_species).toString();
    const auto first = isUsable ? m_firstChecklists.emplace(seen, checklist).first : m_firstChecklists.find(seen);
    return first != m_firstChecklists.end() && first->second != checklist;
}

RecordMarks::Fate RecordMarks::fateOf(const Cell &cell, bool isUsable)
{
    const auto borne = std::find_if(m_found.begin(), m_found.end(), [&](const Found &found) {
        const Mark &mark = marks()[found.mark];
        const QVariant value = cell(found.column);
        return !isMissing(value) && (mark.values ? value.toString().trimmed().contains(found.values)
                                                 : numeralOf(value).asDecimal() > mark.most);
    });
    const Treatment effect = borne == m_found.end() ? Treatment::Vouches : marks()[borne->mark].effect;
    const bool isDropped = effect == Treatment::LeftOut || (effect == Treatment::Absent && !m_ofPlots);
    if (!isDropped && isRepeated(cell, isUsable)) {
        ++m_repeated;
        return Fate::LeftOut;
    }
    if (isDropped || effect == Treatment::Doubted)
        ++borne->rows;
    return isDropped ? Fate::LeftOut : effect == Treatment::Absent ? Fate::Absent : Fate::Kept;
}

void RecordMarks::report(const QString &label, const Progress &progress) const
{
    QStringList dropped;
    QStringList doubted;
    for (const Found &found : m_found)
        if (const Mark &mark = marks()[found.mark]; found.rows > 0)
            (mark.effect == Treatment::Doubted ? doubted : dropped)
                << tr(R"({} {} ("{}"))", found.rows, tr(mark.words), found.name);
    if (m_repeated > 0)
        progress.inform(say("{} rows of {} repeat a checklist that several observers shared. Each is counted once.",
                            m_repeated, label));
    if (!dropped.isEmpty())
        progress.warn(say("Some rows of {} are left out: {}.", label, dropped.join(", ")));
    if (!doubted.isEmpty())
        progress.warn(say("Some rows of {} may be no plain sighting at their place: {}. They are mapped like the rest. "
                          "To leave them out, filter the layer on those columns.",
                          label, doubted.join(", ")));
}

} // namespace ppkrige
