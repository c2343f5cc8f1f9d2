#include "tables.h"

#include <QTextCodec>
#include <cpl_vsi.h>

namespace ppkrige::test {

const std::vector<Point> &degreesOfNests()
{
    static const std::vector<Point> places = [] {
        const QString table = converted(inDegrees("INPUT"), ".csv", {"-lco", "GEOMETRY=AS_XY"});
        const std::vector<double> x = column(table, "X");
        const std::vector<double> y = column(table, "Y");
        std::vector<Point> all;
        for (std::size_t k = 0; k < x.size(); ++k)
            all.push_back({x[k], y[k]});
        return all;
    }();
    return places;
}

QString rowsLike(const QString &pattern, QChar mark)
{
    QString rows;
    for (std::size_t k = 0; k < nests().size(); ++k) {
        const auto spelt = [&](double value, int decimals) {
            return QString::number(value, 'f', decimals).replace('.', mark);
        };
        rows += QString(pattern)
                    .replace("LON", spelt(degreesOfNests()[k].x, 8))
                    .replace("LAT", spelt(degreesOfNests()[k].y, 8))
                    .replace("EAST", spelt(origin.x + nests()[k].x, 3))
                    .replace("NORTH", spelt(origin.y + nests()[k].y, 3)) +
                '\n';
    }
    return rows;
}

QString saved(const QString &text, const char *encoding, const QString &ending)
{
    QTextCodec::ConverterState noMark(QTextCodec::IgnoreHeader);
    return fileWith(
        QTextCodec::codecForName(encoding)->fromUnicode(text.constData(), static_cast<int>(text.size()), &noMark),
        ending);
}

constexpr Box corner{0, 0, 600, 400};

Outcome totalsOf(const QVariant &table, const QVariantMap &more)
{
    static const QString zones = layerOf({wktOf(kilometre), wktOf(corner)});
    return run(
        "zonetotals",
        with(with(plainSurvey(), {{"INPUT", table}, {"ZONES", zones}, {"CELL_SIZE", 100}, {"OUTPUT", scratch(".csv")}}),
             more));
}

void expectNests(const QVariant &table, const QVariantMap &more, double each, const char *warning)
{
    const Outcome outcome = totalsOf(table, with({{"MODEL", groupsFile(each)}}, more));
    SCOPED_TRACE(contentOf(table.toString()).left(200).toStdString());
    EXPECT_THAT(outcome.error + outcome.warnings, ::testing::MatchesRegex(warning));
    EXPECT_THAT(
        column(outcome.path(), "observed"),
        ::testing::ElementsAre(each * totalCount(nests()), each * totalCount(pointsWithin(nests(), Window(corner)))));
}

std::string refusalOf(const QString &text, const QVariantMap &more) { return totalsOf(saved(text), more).error; }

QString plainTable() { return "species,longitude,latitude\n" + rowsLike("Gorilla,LON,LAT"); }

QString zipped(const QMap<QString, QString> &files)
{
    QString archive = scratch(".zip");
    for (auto file = files.begin(); file != files.end(); ++file) {
        VSILFILE *member = VSIFOpenL(("/vsizip/" + archive + '/' + file.key()).toUtf8().constData(), "wb");
        const QByteArray text = file->toUtf8();
        VSIFWriteL(text.constData(), 1, text.size(), member);
        VSIFCloseL(member);
    }
    return archive;
}

} // namespace ppkrige::test
