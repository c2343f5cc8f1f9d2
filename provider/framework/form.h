#pragma once

#include <QStringList>
#include <QVariant>

#include <functional>
#include <limits>

class QgsProcessingParameterDefinition;
class QgsProcessingOutputDefinition;

namespace ppkrige {

/// Declares parameters and outputs. Only standard types are on offer, so that batch mode and the modeler work.
class Form {
public:
    struct Words {
        const char *name;
        QString label;
        QString help;
    };

    /// A parameter that was just declared. It is required unless said otherwise.
    class Entry {
    public:
        explicit Entry(QgsProcessingParameterDefinition *parameter) : m_parameter(parameter) {}
        Entry optional() const;
        Entry advanced() const;
        /// An optional output that the dialog makes unless it is told not to.
        Entry offered() const;
        /// What a dialog starts with, where that is not what scripts get by default.
        Entry startingAt(const QVariant &value) const;

    private:
        QgsProcessingParameterDefinition *m_parameter;
    };

    enum class Shapes { Points, Lines, Polygons, LinesOrPolygons, Table, Any };

    Form(std::function<void(QgsProcessingParameterDefinition *)> addParameter,
         std::function<void(QgsProcessingOutputDefinition *)> addOutput)
        : m_addParameter(std::move(addParameter)), m_addOutput(std::move(addOutput))
    {
    }

    Entry features(const Words &words, Shapes shapes);
    Entry field(const Words &words, const char *layer = "INPUT");
    /// Any number of those of INPUT.
    Entry fields(const Words &words);
    Entry raster(const Words &words);
    Entry rasters(const Words &words);
    Entry modelFile(const Words &words);
    Entry choice(const Words &words, const QStringList &options, int preset = 0);
    Entry flag(const Words &words, bool preset);
    /// Not negative.
    Entry real(const Words &words, const QVariant &preset = {}, double highest = std::numeric_limits<double>::max());
    Entry whole(const Words &words, const QVariant &preset, int lowest, int highest);
    Entry text(const Words &words);
    Entry crs(const Words &words);
    Entry extent(const Words &words);

    Entry rasterOutput(const Words &words);
    Entry featureOutput(const Words &words, Shapes shapes);
    Entry modelOutput(const Words &words);
    /// Optional for a script, and made by a dialog unless it is told not to.
    void report();
    void numberResult(const QString &name, const QString &label);
    void textResult(const QString &name, const QString &label);

private:
    template <class Parameter, class... Rest> Entry add(const Words &words, const Rest &...rest);

    std::function<void(QgsProcessingParameterDefinition *)> m_addParameter;
    std::function<void(QgsProcessingOutputDefinition *)> m_addOutput;
};

} // namespace ppkrige
