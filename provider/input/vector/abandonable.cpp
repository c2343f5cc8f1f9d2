#include "abandonable.h"

#include <QCoreApplication>
#include <QThreadPool>

#include <future>

namespace ppkrige {
namespace {

/// Not the global pool: Processing's own tasks can fill that, and would then wait for each other.
QThreadPool &pool()
{
    static QThreadPool *const threads = [] {
        auto *made = new QThreadPool;
        made->setMaxThreadCount(64);
        made->moveToThread(QCoreApplication::instance()->thread());
        qAddPostRoutine([] { pool().waitForDone(); });
        return made;
    }();
    return *threads;
}

} // namespace

void runAbandonable(std::function<void()> work, const Progress &progress)
{
    const auto task = std::make_shared<std::packaged_task<void()>>(std::move(work));
    std::future<void> done = task->get_future();
    pool().start([task] { (*task)(); });
    while (done.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
        progress.check();
    done.get();
}

} // namespace ppkrige
