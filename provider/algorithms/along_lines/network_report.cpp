#include "network_report.h"

#include "../../messages.h"
#include "../../report/map_figure.h"
#include "core/support/ranges.h"

namespace ppkrige {
namespace {

QString lengthInWords(double metres)
{
    return metres < 1000 ? tr("{} m", std::round(metres)) : tr("{} km", toDigits(metres / 1000, 3));
}

/// Those of its worst pieces.
QString namesOf(const HotStretch &stretch, const NetworkFindings &found)
{
    constexpr int mostNames = 3;
    std::vector<Index> pieces = stretch.pieces;
    std::sort(pieces.begin(), pieces.end(),
              [&](Index one, Index other) { return found.map.estimates[one].rank < found.map.estimates[other].rank; });
    QStringList names;
    for (auto piece = pieces.begin(); piece != pieces.end() && names.size() < mostNames; ++piece)
        if (const QString name = found.layer.nameOf(found.network.pieces()[*piece].line);
            !name.isEmpty() && !names.contains(name))
            names << name;
    return names.join(", ");
}

Point peakOf(const HotStretch &stretch, const Network &network)
{
    return boundsOf(network.pieces()[stretch.pieces.front()].path).centre();
}

void addWorstStretches(Page &page, const ReportContext &context, const NetworkFindings &found, Index shown,
                       const ToLayerCrs &toLayer)
{
    const double perKm = context.unit.squareMetres;
    const int decimals = toLayer.crs().isGeographic() ? 5 : 0;
    std::vector<QStringList> rows{{tr("Stretch"), tr("Where"), tr("Length"), tr("Found"),
                                   tr("Highest, {}", context.unit.label()),
                                   tr("Its {} % limits", 100 * found.confidence), tr("Its rank")}};
    for (Index k = 0; k < shown; ++k) {
        const HotStretch &stretch = found.stretches[k];
        const NetworkMap::Estimate &peak = found.map.estimates[stretch.pieces.front()];
        const QString place =
            toLayer.point(peakOf(stretch, found.network)).asPoint().toString(decimals).replace(',', ", ");
        const QString names = namesOf(stretch, found);
        rows.push_back({QString::number(k + 1), names.isEmpty() ? place : tr("{} ({})", names, place),
                        lengthInWords(stretch.length), roughly(stretch.observed), roughly(peak.intensity * perKm),
                        roughRange({peak.lower * perKm, peak.upper * perKm}), QString::number(peak.rank)});
    }
    page.heading(tr("The worst stretches"));
    page.table(rows);
    page.paragraph(
        tr("A stretch is a run of pieces around one peak, each more likely than not above the threshold. They are in "
           "the order of how many more they hold than the mean would give them. The place is that of the "
           "highest piece, in the network's coordinates."));
}

} // namespace

QString verdictOn(const ReportContext &context, const NetworkFindings &found)
{
    const AreaUnit &unit = context.unit;
    const double count = sumOf(found.map.estimates, &NetworkMap::Estimate::observed);
    const double searched =
        sumOf(found.network.pieces(), [](const Network::Piece &piece) { return piece.effort > 0 ? piece.length : 0; });
    const QString whole = tr("From {} {} found on {} of lines, the mean density is {} {}.", count,
                             context.presentation.quantityOr(tr("points")), lengthInWords(searched),
                             roughly(found.map.mean * unit.squareMetres), unit.label());
    const QString threshold = tr("{} {}", roughly(found.map.threshold * unit.squareMetres), unit.label());
    if (found.stretches.empty())
        return tr("{} No stretch is likely to exceed {}.", whole, threshold);
    return tr(found.stretches.size() == 1
                  ? "{} {} stretch of {} is likely to exceed {}, and holds {} % of the finds."
                  : "{} {} stretches of {} in all are likely to exceed {}, and hold {} % of the finds.",
              whole, found.stretches.size(), lengthInWords(sumOf(found.stretches, &HotStretch::length)), threshold,
              std::round(100 * sumOf(found.stretches, &HotStretch::observed) / count));
}

QByteArray networkReport(const ReportContext &context, const NetworkFindings &found, const Legend &legend,
                         const ToLayerCrs &toLayer)
{
    const std::vector<Network::Piece> &pieces = found.network.pieces();
    Page page =
        pageFor(context, tr("Density of {} along the lines", context.presentation.title()), verdictOn(context, found));
    std::vector<ShadedLine> lines(pieces.size());
    for (std::size_t k = 0; k < pieces.size(); ++k)
        lines[k] = {&pieces[k].path, found.map.estimates[k].intensity};
    const Index shown = std::min<Index>(length(found.stretches), mostRanksShown);
    const std::vector<Point> peaks = mapped(std::vector(found.stretches.begin(), found.stretches.begin() + shown),
                                            [&](const HotStretch &stretch) { return peakOf(stretch, found.network); });
    page.figure(lineFigure(std::move(lines), legend, peaks),
                shown > 0 ? tr("The density, with the numbers of the worst stretches.") : tr("The density."));
    if (shown > 0)
        addWorstStretches(page, context, found, shown, toLayer);
    QStringList methods{
        tr("Intensity (density) was mapped along {} of lines, in pieces of up to {} m, with ppkrige {}.",
           lengthInWords(found.network.length()), found.network.pieceLength(), PPKRIGE_VERSION),
        tr("Its logarithm was kriged as a Gaussian field (a log-Gaussian Cox process), whose covariance followed the "
           "lines and was fitted by an approximate likelihood. Its variance was {}.",
           found.map.field.describe()),
        tr("Limits are for single pieces, and come from the Laplace approximation.")};
    if (context.unit.perEffort)
        methods << tr("Intensities are per unit of search effort.");
    return finished(page, context, methods);
}

} // namespace ppkrige
