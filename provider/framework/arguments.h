#pragma once

#include "../input/survey/survey_reader.h"
#include "../output/protected_inputs.h"
#include "../presentation.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingParameterDefinition;

namespace ppkrige {

/// Throws std::logic_error if the algorithm has no such parameter.
const QgsProcessingParameterDefinition &declared(const QgsProcessingAlgorithm &algorithm, const char *name);

/// The values of one run's parameters. Asking for one that the algorithm never declared is a fault of ours, and
/// throws std::logic_error. A layer that is given but cannot be loaded is refused, never taken as absent.
class Arguments {
public:
    /// Each layer or file that is asked for is added to `inputs`, and what is to be said of it to `presentation`.
    Arguments(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
              ProtectedInputs &inputs, Presentation &presentation)
        : m_algorithm(algorithm), m_parameters(parameters), m_context(context), m_inputs(inputs),
          m_presentation(presentation)
    {
    }

    bool given(const char *name) const;
    /// Whether the algorithm declares it at all.
    bool has(const char *name) const;
    /// The default if not given, and zero if there is none.
    double real(const char *name) const;
    int whole(const char *name) const;
    int choice(const char *name) const;
    bool flag(const char *name) const;
    QString text(const char *name) const;
    QStringList fields(const char *name) const;
    QString file(const char *name) const;
    QgsCoordinateReferenceSystem crs(const char *name) const;
    VectorInput features(const char *name) const;
    /// The same, but a GPX file that is given without a layer gives its waypoints. INPUT is the run's subject.
    VectorInput findings(const char *name) const;
    /// Likewise its tracks, or else its routes or waypoints.
    VectorInput searches(const char *name) const { return featuresOfGpx(name, {"tracks", "routes", "waypoints"}); }
    /// COUNTS is the run's subject.
    RasterInput raster(const char *name) const;
    std::vector<RasterInput> rasters(const char *name, Bands bands) const;
    std::optional<Tile> tile(const char *name) const;
    QgsCoordinateTransformContext transforms() const;

private:
    const QgsProcessingParameterDefinition *definition(const char *name) const;
    VectorInput featuresOfGpx(const char *name, const QStringList &layers) const;
    VectorInput featuresIn(const QVariant &value, const char *name) const;

    const QgsProcessingAlgorithm &m_algorithm;
    const QVariantMap &m_parameters;
    QgsProcessingContext &m_context;
    ProtectedInputs &m_inputs;
    Presentation &m_presentation;
};

} // namespace ppkrige
