#include "pair_counts.h"

#include "../support/scramble.h"
#include "../support/vectorised.h"

#include <mutex>
#include <numeric>
#include <tuple>

namespace ppkrige {
namespace {

/// Distinct places in horizontal strips, each sorted by x, so that a place's neighbours are a few short runs.
class Strips {
public:
    Strips(const PointPattern &points, double radius, const Progress &progress) : m_radius(radius)
    {
        const Box bounds = boundsOf(points);
        m_height = std::max(radius / 4, points.empty() ? 0 : bounds.height() / static_cast<double>(points.size()));
        const auto stripOf = [&](const Point &p) { return static_cast<Index>((p.y - bounds.bottom) / m_height); };
        std::vector<Index> ends(points.empty() ? 1 : stripOf({0, bounds.top}) + 2);
        for (const Point &point : points)
            ++ends[stripOf(point) + 1];
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        PointPattern sorted(points.size());
        progress.check();
        for (const CountedPoint &point : points)
            sorted[ends[stripOf(point)]++] = point;
        ends.insert(ends.begin(), 0);
        const Index strips = length(ends) - 2;
        forEachRun(strips, 8 * length(points) / (strips + 1), progress.silent(), [&](Index begin, Index end) {
            for (Index strip = begin; strip < end; ++strip)
                std::sort(sorted.begin() + ends[strip], sorted.begin() + ends[strip + 1],
                          [](const Point &a, const Point &b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
        });
        for (Index strip = 0; strip < strips; ++strip) {
            progress.check();
            appendStrip(sorted, ends[strip], ends[strip + 1]);
        }
    }

    void thin(double keep)
    {
        Index kept = 0;
        Index from = 0;
        for (std::size_t strip = 1; strip < m_starts.size(); ++strip) {
            for (; from < m_starts[strip]; ++from)
                if (scramble(from) < keep) {
                    x[kept] = x[from];
                    y[kept] = y[from];
                    count[kept++] = count[from];
                }
            m_starts[strip] = kept;
        }
        for (std::vector<double> *values : {&x, &y, &count})
            values->resize(kept);
    }

    /// The weight of all ordered pairs of distinct places.
    double allPairs() const
    {
        // Not as a difference of squares, which one huge group would round to nothing.
        double before = 0;
        double pairs = 0;
        for (const double size : count) {
            pairs += 2 * before * size;
            before += size;
        }
        return pairs;
    }

    /// Calls visit(place, begin, end) with runs of later places that hold all its later neighbours.
    template <class Visit> void sweep(Index first, Index last, Visit visit) const
    {
        const Index strips = length(m_starts) - 1;
        Index strip = std::upper_bound(m_starts.begin(), m_starts.end(), first) - m_starts.begin() - 1;
        for (; strip < strips && m_starts[strip] < last; ++strip) {
            const Index from = std::max(first, m_starts[strip]);
            const Index to = std::min(last, m_starts[strip + 1]);
            for (Index other = strip; from < to && other < strips; ++other) {
                const double gap = static_cast<double>(std::max<Index>(0, other - strip - 1)) * m_height;
                if (gap >= m_radius)
                    break;
                const double halfWidth = std::sqrt(square(m_radius) - square(gap));
                const Index limit = m_starts[other + 1];
                Index begin =
                    std::lower_bound(x.begin() + m_starts[other], x.begin() + limit, x[from] - halfWidth) - x.begin();
                Index end = begin;
                for (Index place = from; place < to; ++place) {
                    while (begin < limit && x[begin] < x[place] - halfWidth)
                        ++begin;
                    while (end < limit && x[end] <= x[place] + halfWidth)
                        ++end;
                    visit(place, other == strip ? place + 1 : begin, end);
                }
            }
        }
    }

    double visits() const
    {
        return sumOverRuns(length(x), [&](Index first, Index last) {
            double total = 0;
            sweep(first, last, [&](Index, Index begin, Index end) { total += static_cast<double>(end - begin); });
            return total;
        });
    }

    std::vector<double> x, y, count;

private:
    void appendStrip(const PointPattern &sorted, Index begin, Index end)
    {
        for (Index i = begin; i < end; ++i) {
            if (i > begin && sorted[i].x == x.back() && sorted[i].y == y.back()) {
                count.back() += sorted[i].count;
                continue;
            }
            x.push_back(sorted[i].x);
            y.push_back(sorted[i].y);
            count.push_back(sorted[i].count);
        }
        m_starts.push_back(length(x));
    }

    double m_radius;
    double m_height;
    std::vector<Index> m_starts{0};
};

void tally(const Strips &places, Index first, Index last, double longestLag, LagTable &table)
{
    constexpr Index batch = 256;
    std::array<int, batch> slots{};
    const double perLag = 1 / longestLag;
    places.sweep(first, last, [&](Index place, Index begin, Index end) {
        const double x = places.x[place];
        const double y = places.y[place];
        const double count = places.count[place];
        for (; begin < end; begin += batch) {
            const Index size = std::min(batch, end - begin);
            const double *otherX = places.x.data() + begin;
            const double *otherY = places.y.data() + begin;
            // Apart from the additions below, this loop can be vectorised.
            for (Index k = 0; k < size; ++k) {
                const auto dx = static_cast<float>((otherX[k] - x) * perLag);
                const auto dy = static_cast<float>((otherY[k] - y) * perLag);
                slots[k] = LagTable::binOf(dx * dx + dy * dy) * LagTable::sectors + LagTable::sectorOf(dx, dy);
            }
            for (Index k = 0; k < size; ++k) {
                const auto slot = static_cast<unsigned>(slots[k]);
                table[static_cast<int>(slot / LagTable::sectors)][slot % LagTable::sectors] +=
                    count * places.count[begin + k];
            }
        }
    });
}

} // namespace

double pairBudget(Index points) { return std::max(1e7, 150 * static_cast<double>(points)); }

double pairsToVisit(const PointPattern &points, double radius)
{
    const double keep = std::min(1.0, 2e4 / static_cast<double>(points.size()));
    PointPattern sample;
    for (std::size_t i = 0; i < points.size(); ++i)
        if (scramble(i) < keep)
            sample.push_back(points[i]);
    return Strips(sample, radius, {}).visits() / square(keep);
}

NearPairs countNearPairs(const PointPattern &points, double radius, double longestLag, const Progress &progress)
{
    NearPairs pairs;
    Strips places(points, radius, progress);
    for (const double count : places.count) {
        pairs.coincident += count * std::max(0.0, count - 1);
        pairs.places += count > 0 ? 1 : 0;
        pairs.squares += square(count);
        pairs.wholeCounts = pairs.wholeCounts && count == std::floor(count);
    }

    const double visits = places.visits();
    pairs.distinct = places.allPairs();
    pairs.sampled = std::min(1.0, 1.5 * pairBudget(length(points)) / visits);
    if (pairs.sampled < 1)
        places.thin(std::sqrt(pairs.sampled));
    const double keptPairs = places.allPairs();
    const double bothWays = keptPairs > 0 ? 2 * pairs.distinct / keptPairs : 0;

    const Index size = length(places.x);
    const auto tasks = static_cast<Index>(std::sqrt(visits * pairs.sampled / 1e5)) + 1;
    LagTable sum;
    std::mutex lock;
    forEachTask(tasks, progress, [&](Index task) {
        LagTable table;
        vectorised(
            [&](auto /*bytes*/) { tally(places, size * task / tasks, size * (task + 1) / tasks, longestLag, table); });
        const std::lock_guard<std::mutex> guard(lock);
        sum.add(table);
    });
    pairs.table.add(sum, bothWays);
    return pairs;
}

std::vector<LagTable::Row> countPairsInRings(const PointPattern &points, double width, Index rings,
                                             const Progress &progress)
{
    const Strips places(points, width * static_cast<double>(rings), progress);
    const Index size = length(places.x);
    const auto tasks = static_cast<Index>(std::sqrt(places.visits() / 1e6)) + 1;
    std::vector<std::vector<LagTable::Row>> tables(tasks, std::vector<LagTable::Row>(rings + 1));
    forEachTask(tasks, progress, [&](Index task) {
        places.sweep(size * task / tasks, size * (task + 1) / tasks, [&](Index place, Index begin, Index end) {
            for (Index other = begin; other < end; ++other) {
                const auto dx = static_cast<float>((places.x[other] - places.x[place]) / width);
                const auto dy = static_cast<float>((places.y[other] - places.y[place]) / width);
                const Index ring = std::min(static_cast<Index>(std::sqrt(dx * dx + dy * dy)), rings);
                tables[task][ring][LagTable::sectorOf(dx, dy)] += 2 * places.count[place] * places.count[other];
            }
        });
    });
    std::vector<LagTable::Row> sum(rings);
    for (const std::vector<LagTable::Row> &table : tables)
        for (Index ring = 0; ring < rings; ++ring)
            for (int sector = 0; sector < LagTable::sectors; ++sector)
                sum[ring][sector] += table[ring][sector];
    return sum;
}

} // namespace ppkrige
