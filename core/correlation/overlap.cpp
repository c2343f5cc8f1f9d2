#include "pair_counts.h"

#include "../support/parallel.h"

namespace ppkrige {
namespace {

struct Crossing {
    double position;
    /// One where the line enters the window, minus one where it leaves.
    double step;
};
using Transect = std::vector<Crossing>;

/// With steps s at positions x, a line's overlap at lag r is chords - r Σs²/2 - Σ s s' max(0, r - |x - x'|).
struct Covariogram {
    double chords = 0;
    double slope = 0;
    std::vector<double> bends = std::vector<double>(LagTable::bins + 1);
    std::vector<double> bendMoments = bends;

    void add(Transect &line, double radius)
    {
        std::sort(line.begin(), line.end(), [](const auto &a, const auto &b) { return a.position < b.position; });
        for (auto one = line.begin(); one != line.end(); ++one) {
            chords -= one->step * one->position;
            slope += 0.5;
            for (auto other = one + 1; other != line.end() && other->position - one->position < radius; ++other) {
                const double lag = other->position - one->position;
                const int bin = LagTable::binOf(static_cast<float>(lag * lag));
                bends[bin] += one->step * other->step;
                bendMoments[bin] += one->step * other->step * lag;
            }
        }
    }
};

/// Lines at `angle`, `spacing` apart and shifted by `phase` of that, with positions as shares of the longest lag.
void cutTransects(const Window &window, double angle, double spacing, double phase, double longestLag,
                  std::vector<Transect> &lines)
{
    const Box &box = window.bounds();
    const double cos = std::cos(angle);
    const double sin = std::sin(angle);
    const double halfSpan = (std::abs(sin) * box.width() + std::abs(cos) * box.height()) / 2;
    const auto turned = [&](const Point &point) {
        const double x = point.x - box.left - box.width() / 2;
        const double y = point.y - box.bottom - box.height() / 2;
        return Point{(x * cos + y * sin) / longestLag, (y * cos - x * sin + halfSpan) / spacing + phase};
    };
    for (Transect &line : lines)
        line.clear();
    lines.resize(static_cast<std::size_t>(2 * halfSpan / spacing) + 3);
    window.forEachEdge([&](const Point &start, const Point &end) {
        const Point from = turned(start);
        const Point to = turned(end);
        const auto last = static_cast<Index>(std::max(from.y, to.y));
        for (auto line = static_cast<Index>(std::min(from.y, to.y)) + 1; line <= last; ++line) {
            const double share = (static_cast<double>(line) - from.y) / (to.y - from.y);
            lines[line].push_back({from.x + share * (to.x - from.x), to.y < from.y ? 1.0 : -1.0});
        }
    });
}

struct Sampling {
    Index directionsPerSector;
    double spacing;
};

Sampling samplingFor(const Window &window, double radius)
{
    const double perimeter = window.perimeter();
    // At lags far above its width, a strip overlaps itself in few directions, which must not be missed.
    const double affordable = 8e6 / static_cast<double>(window.edgeCount());
    const double directions =
        std::ceil(std::clamp(std::min(1.5 * radius / window.meanChord(), affordable), 4.0, 256.0));
    const double crossingsInReach = std::max(1.0, radius * perimeter / window.bounds().area());
    const double wanted = std::min(30 * square(perimeter) / window.area(), 4e5);
    const double crossingsPerSector = std::max(1200.0, std::min(wanted, 3e6 / crossingsInReach));
    const double spacing = 2 / pi * perimeter * directions / crossingsPerSector;
    constexpr double mostLines = 1e5;
    return {static_cast<Index>(directions), std::max(spacing, window.bounds().longerSide() / mostLines)};
}

} // namespace

LagTable windowOverlap(const Window &window, int endBin, double longestLag, const Progress &progress)
{
    const double radius = LagTable::lowerEdge(endBin);
    const Sampling sampling = samplingFor(window, radius * longestLag);
    std::vector<double> edges(endBin + 1);
    for (int bin = 0; bin <= endBin; ++bin)
        edges[bin] = LagTable::lowerEdge(bin);

    LagTable table;
    forEachTask(LagTable::sectors, progress, [&](Index slice) {
        const auto angleAt = [&](double share) {
            return pi * (static_cast<double>(slice) + share) / LagTable::sectors;
        };
        Covariogram sum;
        std::vector<Transect> lines;
        for (Index step = 0; step < sampling.directionsPerSector; ++step) {
            progress.check();
            const double middle = static_cast<double>(step) + 0.5;
            constexpr double goldenShare = 0.6180339887498949;
            cutTransects(window, angleAt(middle / static_cast<double>(sampling.directionsPerSector)), sampling.spacing,
                         std::fmod(middle * goldenShare, 1.0), longestLag, lines);
            for (Transect &line : lines)
                sum.add(line, radius);
        }
        const int sector =
            LagTable::sectorOf(static_cast<float>(std::cos(angleAt(0.5))), static_cast<float>(std::sin(angleAt(0.5))));
        double inner = 1;
        double moment = 0;
        for (int bin = 0; bin < endBin && sum.chords > 0; ++bin) {
            sum.slope += sum.bends[bin];
            moment += sum.bendMoments[bin];
            const double outer = 1 + (moment - sum.slope * edges[bin + 1]) / sum.chords;
            const double ring = pi * (square(edges[bin + 1]) - square(edges[bin])) * square(longestLag);
            constexpr double roundingNoise = 1e-9;
            if (inner + outer > roundingNoise)
                table[bin][sector] = window.area() * (inner + outer) / 2 * ring / LagTable::sectors;
            inner = outer;
        }
    });
    return table;
}

} // namespace ppkrige
