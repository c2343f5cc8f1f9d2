#include "globe.h"

#include <QCoreApplication>
#include <QThreadPool>

#include <future>

namespace ppkrige {
namespace {

/// Not the main thread, which may be waiting for this one.
QgsCoordinateReferenceSystem onLastingThread(const std::function<QgsCoordinateReferenceSystem()> &make)
{
    static QThreadPool *const keeper = [] {
        auto *pool = new QThreadPool;
        pool->setMaxThreadCount(1);
        pool->setExpiryTimeout(-1);
        pool->moveToThread(QCoreApplication::instance()->thread());
        return pool;
    }();
    const auto task = std::make_shared<std::packaged_task<QgsCoordinateReferenceSystem()>>(make);
    std::future<QgsCoordinateReferenceSystem> made = task->get_future();
    keeper->start([task] { (*task)(); });
    return made.get();
}

} // namespace

QgsCoordinateReferenceSystem wgs84()
{
    // Never deleted, since PROJ may be gone by the time that statics are.
    static const auto *const degrees =
        new QgsCoordinateReferenceSystem(onLastingThread([] { return QgsCoordinateReferenceSystem("EPSG:4326"); }));
    return *degrees;
}

QgsCoordinateReferenceSystem crsFromWkt(const QString &wkt)
{
    return onLastingThread([&] { return QgsCoordinateReferenceSystem::fromWkt(wkt); });
}

QgsCoordinateReferenceSystem crsFromProj(const QString &definition)
{
    return onLastingThread([&] { return QgsCoordinateReferenceSystem::fromProj(definition); });
}

} // namespace ppkrige
