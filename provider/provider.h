#pragma once

#include <qgsprocessingprovider.h>

namespace ppkrige {

class Provider : public QgsProcessingProvider {
public:
    QString id() const override;
    QString name() const override;
    QString longName() const override;
    QString versionInfo() const override;
    QIcon icon() const override;
    QString svgIconPath() const override;
    /// Lets a dialog take survey.gpkg|layername=map, which it would see as an unknown ending.
    bool isSupportedOutputValue(const QVariant &value, const QgsProcessingDestinationParameter *parameter,
                                QgsProcessingContext &context, QString &error) const override;

    /// One that is never registered and never deleted. Running algorithms and open dialogs point to it, so that
    /// the plugin can be unloaded under them.
    static Provider *lasting();

    /// The plugin's folder, which holds the manual and the examples. Empty until the loader has said it.
    static QString folder();
    static void setFolder(const QString &path);

protected:
    bool load() override;
    void loadAlgorithms() override;

private:
    QString m_folder;
};

} // namespace ppkrige
