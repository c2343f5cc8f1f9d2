#include "provider.h"

#include "algorithms.h"
#include "framework/layer_lookup.h"
#include "messages.h"
#include "output/legend_heading.h"

#include <qgsproject.h>

namespace ppkrige {

QString Provider::id() const { return "ppkrige"; }

QString Provider::name() const { return ppkrige::tr("Point Pattern Kriging"); }

QString Provider::longName() const { return name(); }

QString Provider::versionInfo() const { return PPKRIGE_VERSION; }

QIcon Provider::icon() const { return QIcon(svgIconPath()); }

QString Provider::svgIconPath() const { return ":/ppkrige/icons/ppkrige.svg"; }

bool Provider::isSupportedOutputValue(const QVariant &value, const QgsProcessingDestinationParameter *parameter,
                                      QgsProcessingContext &context, QString &error) const
{
    const QString destination = referenceIn(value, context);
    const QString file = destination.section("|layername=", 0, 0);
    return QgsProcessingProvider::isSupportedOutputValue(file == destination ? value : file, parameter, context, error);
}

Provider *Provider::lasting()
{
    static auto *const provider = new Provider;
    return provider;
}

QString Provider::folder() { return lasting()->m_folder; }

void Provider::setFolder(const QString &path) { lasting()->m_folder = path; }

bool Provider::load()
{
    showHeadingsIn(*QgsProject::instance(), *this);
    return QgsProcessingProvider::load();
}

void Provider::loadAlgorithms()
{
#define PPKRIGE_ADD(name) addAlgorithm(make##name());
    PPKRIGE_ALGORITHMS(PPKRIGE_ADD)
}

} // namespace ppkrige
