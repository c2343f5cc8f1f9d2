// The C functions that the Python loader calls.

#include "provider/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

extern "C" {

/// Adds the provider to Processing, unless it is there already. Returns zero if that failed. The plugin's folder is
/// in UTF-8.
Q_DECL_EXPORT int ppkrigeRegister(const char *folder)
{
    try {
        ppkrige::Provider::setFolder(QString::fromUtf8(folder));
        QgsProcessingRegistry *registry = QgsApplication::processingRegistry();
        return registry->providerById("ppkrige") || registry->addProvider(new ppkrige::Provider) ? 1 : 0;
    } catch (...) {
        return 0;
    }
}

Q_DECL_EXPORT void ppkrigeUnregister() { QgsApplication::processingRegistry()->removeProvider("ppkrige"); }
}
