#pragma once

#include "core/survey/survey.h"
#include "raster_source.h"

namespace ppkrige {

/// A covariate on disk. Gaps within a pixel of data are filled from the nearest value.
std::shared_ptr<const Field> covariateField(std::shared_ptr<const RasterSource> source, const Plane &plane,
                                            const Box &near, bool categorical);

/// An effort that was read already. Cells take the mean over the part of them where it is above zero.
std::shared_ptr<const Field> effortField(Raster effort);

} // namespace ppkrige
