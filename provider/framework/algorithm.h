#pragma once

#include "../algorithms.h"
#include "../messages.h"
#include "common_parameters.h"

#include <qgsprocessingalgorithm.h>

namespace ppkrige {

/// In order of use.
enum class Group { Maps, Answers, Checks };

struct About {
    QString id;
    QString name;
    Group group;
    QString summary;
    /// Separated by commas. The Toolbox searches these, the id, the name, the summary and the group's name, and a word
    /// should lead to one algorithm or two.
    QString tags;
    QgsProcessingAlgorithm *(*make)();
    /// The page of the manual that shows how to use it.
    QString page;
};

/// What all our algorithms share. No exception of ours gets past it, and outputs appear only if all went well.
class Algorithm : public QgsProcessingAlgorithm {
public:
    explicit Algorithm(About about) : m_about(std::move(about)) {}

    QString name() const override { return m_about.id; }
    QString displayName() const override { return m_about.name; }
    QString shortDescription() const override { return m_about.summary; }
    QString group() const override;
    QString groupId() const override;
    QStringList tags() const override;
    QString shortHelpString() const override;
    QString helpUrl() const override;
    QIcon icon() const override;
    QString svgIconPath() const override;
    /// Leaves it to the run to load the layers. That takes tables which QGIS cannot open, and says why others fail.
    bool checkParameterValues(const QVariantMap &parameters, QgsProcessingContext &context,
                              QString *message) const override;

protected:
    virtual void declare(Form &form) const = 0;
    /// On the main thread: takes what is needed from the layers and the project, and checks it.
    virtual void read(const Arguments &arguments) = 0;
    /// On a worker thread.
    virtual void compute(Run &run) = 0;

    /// The chosen unit of area. Refuses "per cell" if the cell size is zero.
    AreaUnit areaUnit(const Plane &plane, double cellSize) const
    {
        return m_unit.resolve(plane.metresPerUnit(), cellSize);
    }

private:
    QgsProcessingAlgorithm *createInstance() const final { return m_about.make(); }
    void initAlgorithm(const QVariantMap &configuration) final;
    bool prepareAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                          QgsProcessingFeedback *feedback) final;
    QVariantMap processAlgorithm(const QVariantMap &parameters, QgsProcessingContext &context,
                                 QgsProcessingFeedback *feedback) final;
    QVariantMap postProcessAlgorithm(QgsProcessingContext &context, QgsProcessingFeedback *feedback) final;

    About m_about;
    ProtectedInputs m_inputs;
    Presentation m_presentation;
    UnitChoice m_unit;
    QStringList m_creationOptions;
    QVariantMap m_results;
    int m_threads = 0;
};

} // namespace ppkrige
