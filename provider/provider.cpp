#include "provider.h"

#include "algorithms.h"
#include "messages.h"

namespace ppkrige {

QString Provider::id() const { return "ppkrige"; }

QString Provider::name() const { return ppkrige::tr("Point Pattern Kriging"); }

QString Provider::longName() const { return name(); }

QString Provider::versionInfo() const { return PPKRIGE_VERSION; }

QIcon Provider::icon() const { return QIcon(svgIconPath()); }

QString Provider::svgIconPath() const { return ":/ppkrige/icons/ppkrige.svg"; }

Provider *Provider::lasting()
{
    static auto *const provider = new Provider;
    return provider;
}

void Provider::loadAlgorithms()
{
    for (const auto make : {makeEstimateIntensity, makePredictIntensity, makeKrigeCounts, makeZoneTotals,
                            makePairCorrelation, makeOptimalMesh, makeCrossValidate, makeSimulate})
        addAlgorithm(make());
}

} // namespace ppkrige
