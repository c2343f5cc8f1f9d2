#include "free_memory.h"

#include "core/support/numbers.h"

#include <QFile>
#include <cpl_vsi.h>

namespace ppkrige {

double freeMemory()
{
    // GDAL knows the installed memory and the process's limits everywhere; only Linux says what is in use.
    const auto usable = static_cast<double>(CPLGetUsablePhysicalRAM());
    double bytes = usable > 0 ? 0.8 * usable : infinity;
    QFile status("/proc/meminfo");
    if (status.open(QIODevice::ReadOnly))
        for (const QByteArray &line : status.readAll().split('\n'))
            if (line.startsWith("MemAvailable:"))
                bytes = std::min(bytes, 1024 * line.simplified().split(' ').value(1).toDouble());
    return bytes;
}

} // namespace ppkrige
