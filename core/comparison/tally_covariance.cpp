#include "tally_covariance.h"

namespace ppkrige {

Raster TallyCovariance::amplified(Raster cells) const
{
    if (!amplitude.empty())
        cells.assign([&](Index cell) { return cells[cell] * amplitude[cell]; });
    return cells;
}

void TallyCovariance::apply(const Raster &in, Raster &out, const Progress &progress)
{
    progress.check();
    Raster cells = Raster::unfilled(m_footprints.grid());
    m_plane.apply(amplified(m_footprints.scatter(in)), cells, progress);
    out = m_footprints.gather(amplified(std::move(cells)));
    for (const Raster &bump : bumps)
        out.assign([&, height = dot(bump, in)](Index k) { return out[k] + height * bump[k]; });
}

Raster TallyCovariance::surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const
{
    return amplified(m_plane.surfaceOf(amplified(m_footprints.scatter(weights)), finestScale, progress));
}

Evidence TallyCovariance::evidence(const Raster &weights, const Raster &information, const Raster & /*exposure*/,
                                   std::size_t terms, const Progress &progress) const
{
    // A ratio is mapped by its median, so there are no totals to keep.
    return m_plane.evidence(m_footprints.scatter(weights), m_footprints.scatter(information), {}, terms, progress);
}

} // namespace ppkrige
