#include "held_field.h"

#include "grid_size.h"
#include "resample.h"

namespace ppkrige {
namespace {

class HeldField : public Field {
public:
    HeldField(Raster values, double resolution, bool categorical)
        : m_values(std::move(values)), m_resolution(resolution), m_categorical(categorical)
    {
    }

    Raster sample(const Grid &grid, const Progress &progress) const override
    {
        if (!m_categorical)
            return meanOver(m_values, grid, progress);
        const Grid &held = m_values.grid();
        return Raster::of(grid, [&, bounds = held.bounds()](Index cell) {
            const Point centre = grid.centre(cell);
            return bounds.contains(centre) ? m_values[held.cellAt(centre)] : noData;
        });
    }

    double resolution() const override { return m_resolution; }

private:
    Raster m_values;
    double m_resolution;
    bool m_categorical;
};

} // namespace

Covariate heldInMemory(Covariate covariate, const Box &box, const Progress &progress)
{
    // Strata are polygons in memory already.
    if (!covariate.layout.empty())
        return covariate;
    constexpr double mostHeld = 2e6;
    const double pixel = covariate.field->resolution();
    // Its cells are not those of the source, and a quarter of a pixel blurs them little.
    const Grid grid = gridOfAbout(mostHeld, box.grown(box.longerSide() / 50), pixel / 4);
    covariate.field = std::make_shared<HeldField>(covariate.field->sample(grid, progress), std::max(pixel, grid.cell),
                                                  covariate.categorical);
    return covariate;
}

} // namespace ppkrige
