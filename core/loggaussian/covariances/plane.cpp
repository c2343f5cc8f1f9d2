#include "plane.h"

#include "../../support/clamped_exp.h"
#include "../../support/vectorised.h"

namespace ppkrige {

PlaneCovariance::PlaneCovariance(const LatentField &field, const Grid &grid, Phase phase)
    : m_field(field), m_grid(grid), m_phase(phase),
      m_product(field.gaussians(), field.nuggetAt(grid.cell).variance, grid, phase), m_spectral(field, grid.cell, phase)
{
}

Raster PlaneCovariance::fieldOf(const Raster &weights, const std::vector<Gaussian> &terms, double nugget,
                                const Progress &progress) const
{
    Raster field = Raster::unfilled(m_grid);
    MixtureProduct(terms, nugget, m_grid, m_phase).apply(weights, field, progress);
    return field;
}

Raster PlaneCovariance::surfaceOf(const Raster &weights, double finestScale, const Progress &progress) const
{
    return fieldOf(weights, m_field.gaussians(finestScale),
                   finestScale > 0 ? 0 : m_field.nuggetAt(m_grid.cell).variance, progress);
}

Raster PlaneCovariance::meanCorrection(const Raster &information) const
{
    return m_spectral.meanCorrection(m_spectral.blur(information), 0);
}

Evidence PlaneCovariance::evidence(const Raster &weights, const Raster &information, const Raster &exposure,
                                   std::size_t terms, const Progress &progress) const
{
    const SpectralApproximation::Blurred blurred = m_spectral.blur(information);
    Evidence evidence{m_spectral.information(blurred), std::vector<double>(terms), {}, blurred.points};
    const std::vector<Gaussian> all = m_field.gaussians();
    // The fit's grid is too small to share among threads, so its terms are shared instead.
    std::vector<Raster> fields(terms + 1);
    forEachTask(length(fields), progress.silent(), [&](Index k) {
        const bool own = k < static_cast<Index>(terms);
        fields[k] = fieldOf(weights, {all.begin() + k, own ? all.begin() + k + 1 : all.end()}, 0, progress);
        if (own)
            evidence.energies[k] = dot(weights, fields[k]);
    });
    if (exposure.empty())
        return evidence;

    for (std::size_t k = terms; k-- > 0;)
        forEachCell(exposure.size(),
                    [&own = fields[k], &wider = fields[k + 1]](Index cell) { own[cell] += wider[cell]; });
    evidence.totals.resize(fields.size());
    forEachTask(length(fields), progress.silent(), [&](Index k) {
        const Raster correction = m_spectral.meanCorrection(blurred, k < length(all) ? all[k].scale : +infinity);
        evidence.totals[k] = sumOverCells(correction.size(), [&, &field = fields[k]](Index cell) {
            return exposure[cell] * clampedExp(field[cell] - correction[cell]);
        });
    });
    return evidence;
}

} // namespace ppkrige
