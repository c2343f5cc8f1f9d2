#include "core/support/ranges.h"
#include "downloads.h"
#include "table.h"

namespace ppkrige {
namespace {

using Kind = CoordinateColumns::Kind;

/// Stands for the accented letters of a Latin word, which a short text can decode as any other letters or signs.
const QChar accented(u'ǂ');

/// These add nothing to a coordinate's name, and may be run together with it.
const char *const fillers =
    "ǂ|decimal|décimale|décimales|dezimal|dec|dd|dms|deg|degree|degrees|grad|wgs|etrs|epsg|gps|utm|pos|position|point|"
    "location|geo|géo|geog|geogr|geographic|geographische|geografische|geografisk|geográfica|geograficzna|zeměpisná|"
    "földrajzi|γεωγραφικο|co|cor|coor|coord|coords|coordinate|coordinates|coördinaat|coordinata|coordonnée|coordonnées|"
    "coordenada|koord|koordinate|koordinat|wert|współrzędna";

struct Family {
    Kind kind;
    QRegularExpression x, y;
};

QString withoutAccents(const QString &text)
{
    static const QRegularExpression accent(R"(\p{Mn})");
    QString plain = text.normalized(QString::NormalizationForm_KD).remove(accent);
    return plain.replace("ł", "l").replace("ø", "o").replace("æ", "ae");
}

const char *const accentsOfLatinWords = "(?<=[A-Za-z])[^ -~]+|[^ -~]+(?=[A-Za-z])";

/// Each name may have its accents, whatever became of them, or lack them.
QRegularExpression patternOfAny(const char *names)
{
    const QString spelt = QString("^(?:%1)*(?:%2)(?:%1)*$").arg(QString::fromUtf8(fillers), QString::fromUtf8(names));
    QString pattern = spelt;
    for (auto runs = QRegularExpression(accentsOfLatinWords).globalMatch(spelt); runs.hasNext();) {
        const QRegularExpressionMatch run = runs.next();
        pattern.replace(pattern.size() - spelt.size() + run.capturedStart(), run.capturedLength(),
                        QString("(?:%1%2?|%2)").arg(withoutAccents(run.captured()), accented));
    }
    return QRegularExpression(pattern);
}

const std::vector<Family> &families()
{
    static const std::vector<Family> all{
        {Kind::Degrees,
         patternOfAny(
             "lon|long|lng|longitud|longitude|longitudine|längengrad|laengengrad|lengtegraad|lengdegrad|längdegrad|"
             "længdegrad|pituusaste|долгота|довгота|boylam|ilguma"),
         patternOfAny(
             "lat|latitud|latitude|latitudine|breitengrad|breedtegraad|breddegrad|breddgrad|leveysaste|широта|enlem|"
             "platuma")},
        {Kind::PerhapsDegrees,
         patternOfAny("länge|laenge|lengte|lengde|længde|długość|délka|dĺžka|hosszúság|pituus|μηκοσ"),
         patternOfAny("breite|breedte|bredde|szerokość|šířka|szélesség|leveys|πλατοσ")},
        {Kind::Plain, patternOfAny("x|gx|х"), patternOfAny("y|gy|у")},
        {Kind::Compass, patternOfAny("east|easting|eastings|rechts|rw|öst|oost|est|este|leste|itä|abscisse"),
         patternOfAny("north|northing|northings|hoch|hw|nord|noord|norte|norr|pohjoinen|ordonnée")},
        {Kind::Initials, patternOfAny("e"), patternOfAny("n")}};
    return all;
}

/// In lower case.
QStringList wordsOf(const QString &name)
{
    static const QRegularExpression accents(accentsOfLatinWords);
    static const QRegularExpression wideSigns(R"([°º\p{Pd}\x{ff00}-\x{ff20}])");
    static const QRegularExpression between(
        R"(\P{L}+|(?<=\p{Ll})(?=\p{Lu})|(?<=[a-z]ǂ)(?=[NSEW]\b)|(?<=lat)(?=lon|lng)|(?<=lon)(?=lat))");
    const auto marked =
        name.normalized(QString::NormalizationForm_C).replace(wideSigns, " ").replace(accents, accented);
    return withoutAccents(marked).replace(between, " ").toLower().replace("ς", "σ").split(' ', Qt::SkipEmptyParts);
}

struct Axis {
    Kind kind;
    bool isX;
    /// What else the name says, as "start" in start_lat.
    QString qualifier;
};

std::optional<Axis> axisOf(const QString &name)
{
    static const QRegularExpression filler =
        patternOfAny("|m|meters?|metres?|in|n|s|e|w|north|south|east|west|ordinate");
    const QStringList words = wordsOf(name);
    for (const Family &family : families())
        for (const bool isX : {true, false})
            if (!words.filter(isX ? family.x : family.y).isEmpty()) {
                QStringList others = words;
                for (const Family &some : families())
                    others.replaceInStrings(isX ? some.x : some.y, "");
                return Axis{family.kind, isX, others.replaceInStrings(filler, "").join("")};
            }
    return {};
}

struct NamedPair : CoordinateColumns {
    QString qualifier;
};

std::vector<NamedPair> pairsAmong(const QStringList &names)
{
    constexpr std::size_t mostPairs = 50;
    const std::vector<std::optional<Axis>> axes = mapped(names, axisOf);
    std::vector<NamedPair> pairs;
    for (int x = 0; x < names.size(); ++x)
        for (int y = 0; axes[x] && axes[x]->isX && y < names.size() && pairs.size() < mostPairs; ++y)
            if (axes[y] && !axes[y]->isX && axes[x]->kind == axes[y]->kind && axes[x]->qualifier == axes[y]->qualifier)
                pairs.push_back({{x, y, axes[x]->kind}, axes[x]->qualifier});
    return pairs;
}

} // namespace

int columnNamed(const QStringList &header, const QString &name)
{
    if (name.isEmpty() || header.contains(name.simplified()))
        return name.isEmpty() ? -1 : static_cast<int>(header.indexOf(name.simplified()));
    // The dialog offers the names that QGIS sees: accents in its own decoding, and numbers if a title hides the header.
    static const QRegularExpression accents(R"((?:\\?[^ -~])+)");
    const QString spelt = QRegularExpression::escape(name.simplified());
    for (const QString &pattern : {spelt, QString(spelt).replace(accents, "[^ -~]+")})
        if (const QRegularExpression like('^' + pattern + '$', QRegularExpression::CaseInsensitiveOption);
            header.filter(like).size() == 1)
            return static_cast<int>(header.indexOf(like));
    static const QRegularExpression numbered(R"(^field_?([1-9]\d{0,3})$)", QRegularExpression::CaseInsensitiveOption);
    return numbered.match(name).captured(1).toInt() - 1;
}

std::vector<CoordinateColumns> coordinateColumnsIn(const QStringList &header, const TableRequest &request)
{
    const int x = columnNamed(header, request.xField);
    const int y = columnNamed(header, request.yField);
    if (x >= 0 && y >= 0 && x != y) {
        const std::vector<NamedPair> named = pairsAmong({header.value(x), header.value(y)});
        return {{x, y, named.empty() ? Kind::Plain : named.front().kind}};
    }
    std::vector<NamedPair> pairs = pairsAmong(header);
    const auto keep = [&](auto test) {
        pairs.erase(std::stable_partition(pairs.begin(), pairs.end(), test), pairs.end());
    };
    const auto any = [&](auto test) { return anyOf(pairs, test); };
    const auto prefer = [&](auto test) { any(test) ? keep(test) : void(); };
    keep([&](auto &p) { return (request.xField.isEmpty() || p.x == x) && (request.yField.isEmpty() || p.y == y); });
    // Whole degrees beside their minutes are no coordinates.
    if (any([](auto &p) { return p.qualifier.startsWith("min"); }))
        return {pairs.begin(), pairs.end()};
    prefer([](auto &p) { return p.kind != Kind::Initials; });
    if (request.crs.isValid())
        prefer([&](auto &p) { return p.inDegrees() == request.crs.isGeographic(); });
    const auto isPlain = [](auto &p) { return p.kind == Kind::Degrees && p.qualifier.isEmpty(); };
    if (any(isPlain))
        keep([](auto &p) { return p.kind == Kind::Degrees; });
    // Beside nest_lat, gps_lat may be only where the recorder stood.
    static const QRegularExpression subject("gps|pos|point|location", QRegularExpression::CaseInsensitiveOption);
    prefer(
        [&](auto &p) { return isPlain(p) && (!header[p.x].contains(subject) || isDocumentedLongitude(header[p.x])); });
    return {pairs.begin(), pairs.end()};
}

std::vector<CoordinateColumns> jointColumnsIn(const QStringList &header, const QList<Row> &rows,
                                              const TableRequest &request)
{
    const int chosen = std::max(columnNamed(header, request.xField), columnNamed(header, request.yField));
    std::vector<CoordinateColumns> found;
    for (int column = 0; column < header.size(); ++column) {
        const std::vector<NamedPair> named = pairsAmong(wordsOf(header[column]));
        CoordinateColumns joint{column, column};
        if (!named.empty())
            joint = {column, column, named[0].kind, named[0].x < named[0].y};
        if (request.xField != request.yField)
            joint.xComesFirst = chosen == columnNamed(header, request.xField);
        Index balance = 0;
        for (const Row &row : rows) {
            const JointCell cell = jointCellOf(row.cells.value(column));
            const bool fits = cell.isInDegrees || (cell.first.isNumber() && (column == chosen || !named.empty()));
            balance += fits ? 1 : isMissing(row.cells.value(column)) ? 0 : -1;
            joint.kind = named.empty() && cell.isInDegrees ? Kind::Degrees : joint.kind;
            joint.xComesFirst = joint.xComesFirst ? joint.xComesFirst : cell.xComesFirst;
        }
        if (balance > 0 && (column == chosen || (request.xField + request.yField).isEmpty()))
            found.push_back(joint);
    }
    return found;
}

std::pair<Numeral, Numeral> CoordinateColumns::of(const Row &row) const
{
    if (x != y)
        return {coordinateOf(row.cells.value(x)), coordinateOf(row.cells.value(y))};
    const JointCell cell = jointCellOf(row.cells.value(x));
    const bool inOrder = cell.xComesFirst.value_or(xComesFirst.value_or(false));
    return {inOrder ? cell.first : cell.second, inOrder ? cell.second : cell.first};
}

bool CoordinateColumns::place(const Row &row) const { return of(row).first.isNumber() && of(row).second.isNumber(); }

bool countsBackwards(const QString &name, bool isX)
{
    const QStringList words = wordsOf(name).replaceInStrings(accented, "");
    const auto says = [&](const QString &way) { return words.contains(way) || words.contains(way.left(1)); };
    return says(isX ? "west" : "south") && !says(isX ? "east" : "north");
}

} // namespace ppkrige
