#include "raster_checks.h"

#include "../../messages.h"
#include "../value_tally.h"

#include <cmath>

namespace ppkrige {
namespace {

ValueTally tallyOf(const RasterSource &source, const Block &pixels, const Progress &progress)
{
    // Of a larger raster, evenly spaced rows will do.
    constexpr Index mostPixels = 16000000;
    const Index step = pixels.empty() ? 1 : pixels.rows * pixels.cols / mostPixels + 1;
    ValueTally tally;
    for (Index row = pixels.row; !pixels.empty() && row < pixels.endRow(); row += step) {
        progress.check();
        for (const double value :
             source.readRow(static_cast<int>(row), static_cast<int>(pixels.col), static_cast<int>(pixels.cols)))
            tally.add(value);
    }
    return tally;
}

void warnOfUnreadParts(const RasterSource &source, RasterRole role, const Progress &progress)
{
    if (source.unreadBands() > 0)
        progress.warn(say(R"(The raster "{}" has {} bands, and only the first is read. {}To use another, save it as a )"
                          R"(raster of its own with "Rearrange bands".)",
                          source.name(), source.unreadBands() + 1,
                          role == RasterRole::Amounts ? "" : say("To use them all, turn ALL_BANDS on.") + " "));
    if (const QStringList parts = source.subdatasets(); parts.size() > 1)
        progress.warn(say(R"(The file of "{}" holds {} rasters, and only the first is read. Give another by its name, )"
                          "such as {}",
                          source.name(), parts.size(), parts[1]));
}

void questionFill(const RasterSource &source, const ValueTally::Extreme &fill, Index pixels, const Progress &progress)
{
    const std::string doubt =
        say(R"(The raster "{}" has the value {} in {} % of its pixels here, far from all others. If it stands for no )"
            "data, declare that: under Transparency in the layer's properties, or with gdal_edit.py -a_nodata.",
            source.name(), QString::number(fill.value, 'g', 10),
            100 * static_cast<double>(fill.count) / static_cast<double>(pixels));
    if (std::abs(fill.value) >= 1e15)
        throw InputError(doubt);
    progress.warn(doubt);
}

} // namespace

void questionRaster(const RasterSource &source, RasterRole role, const Plane &plane, const Box &box,
                    const Progress &progress)
{
    warnOfUnreadParts(source, role, progress);
    const ValueTally tally = tallyOf(source, source.pixelsNear(plane, box), progress);
    const auto fill = role == RasterRole::Measurement ? tally.fillValue() : tally.customaryFillValue();
    if (fill)
        questionFill(source, *fill, tally.size(), progress);
    if (role != RasterRole::Measurement)
        return;
    QStringList codes;
    for (const double code : tally.classCodes())
        codes << QString::number(code, 'f', 0);
    if (!codes.isEmpty())
        progress.warn(say(R"(The continuous covariate "{}" has only the values {} here. If they are the codes of )"
                          "classes, give it as a categorical covariate (CATEGORIES) instead.",
                          source.name(), codes.join(", ")));
}

} // namespace ppkrige
