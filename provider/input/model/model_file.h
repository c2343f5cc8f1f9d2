#pragma once

#include "core/fitting/survey_model.h"
#include "core/survey/rounding.h"

#include <QByteArray>
#include <QString>

namespace ppkrige {

struct ModelFile {
    ModelPtr model;
    Trend trend;
    double dispersion = 1;
    /// The lattice of the points that it was fitted to, if they were taken as counts in its squares.
    std::optional<Rounding> rounding = {};
    /// Version 1 knows neither of those two, and takes all points as they are.
    bool takesPointsAsTheyAre = false;
    std::optional<LatentModel> latent = {};
    /// Of its survey, as in SurveyModel, for simulations. Zero if the file does not tell.
    double intensity = 0;
    double plotExposure = 0;
};

/// Takes UTF-8 and UTF-16, with or without a byte-order mark. Refuses with the name of the field that is wrong.
ModelFile readModelFile(const QString &path);

/// In the earliest version that holds it, so that older releases read what they can.
/// With a map, the survey's mean is that of the map, since effort may have followed the density.
QByteArray modelFileText(const SurveyModel &fitted, const std::optional<Rounding> &rounding, const Raster &map = {});

} // namespace ppkrige
