#pragma once

#include "../output/feature_writer.h"
#include "../output/raster_writer.h"
#include "../output/staging.h"
#include "../output/styles.h"
#include "loader.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;
class QgsProcessingParameterDefinition;

namespace ppkrige {

struct RasterOutput {
    const char *name;
    const Raster &values;
    const Legend &legend;
    QMap<QString, QString> metadata = {};
    /// Scripts know a band by its name, so that stays where the output's label has been reworded.
    QString band = {};
};

/// A raster with a band for each period or kind. They are made as they are written.
struct StackOutput {
    const char *name;
    std::vector<BandLayer> bands;
    std::function<Raster(Index)> band;
    const Legend &legend;
};

/// One run's outputs. A destination that cannot be written is refused at once, and a format that cannot hold its
/// output as soon as that is expected, which must be before the work. Outputs that are not wanted are passed over.
class Outputs {
public:
    Outputs(const QgsProcessingAlgorithm &algorithm, const QVariantMap &parameters, QgsProcessingContext &context,
            const ProtectedInputs &inputs, const QStringList &creationOptions, const QString &subject);

    bool wants(const char *name) const;

    /// All rasters will be in this plane, at about these bounds. `stack` names one that will have several bands.
    void expectRasters(const Plane &plane, const Box &bounds, const QString &stack = {});
    /// `samples` are shapes like those to come, a null one among them if any feature will have none.
    void expectFeatures(const char *name, const FeatureLayout &layout, const std::vector<QgsGeometry> &samples,
                        const Progress &progress);

    void write(const RasterOutput &raster, const Progress &progress);
    void write(const StackOutput &stack, const Progress &progress);
    void write(const char *name, const std::function<QByteArray()> &content);
    /// Comes last, since a table on a server or a layer in memory cannot be staged. `style` is QML.
    void write(const char *name, const Features &features, const Progress &progress, const QByteArray &style = {});
    void result(const QString &name, const QVariant &value);

protected:
    const QgsProcessingAlgorithm &algorithm() const { return m_algorithm; }
    /// Puts the files in their places, and returns the results.
    QVariantMap commit(const Progress &progress);

private:
    struct Output {
        const QgsProcessingParameterDefinition *definition = nullptr;
        /// Null if it is no file.
        const StagedOutput *staged = nullptr;
        std::optional<RasterWriter> rasterWriter;
        std::optional<FeatureWriter> featureWriter;
        std::optional<FeatureLayout> layout;
        Appearance appearance;
    };

    std::optional<Target> targetOf(const QgsProcessingParameterDefinition &definition, const QString &destination,
                                   const QStringList &creationOptions) const;
    void write(Output &output, const RasterBands &bands, RasterLabels labels, const Legend &legend,
               const Progress &progress);
    void loadOnCompletion(const Output &output, const QString &source) const;

    const QgsProcessingAlgorithm &m_algorithm;
    const QVariantMap &m_parameters;
    QgsProcessingContext &m_context;
    Loader m_loader;
    Staging m_staging;
    std::map<QString, Output> m_outputs;
    QVariantMap m_results;
};

} // namespace ppkrige
