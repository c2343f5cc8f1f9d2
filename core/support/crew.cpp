#include "crew.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>

namespace ppkrige {
namespace {

using namespace std::chrono_literals;

/// The next loop mostly comes sooner than a thread could be woken. Meanwhile any other thread may have the processor.
template <class Test> void lingerUntil(const Test &isMet)
{
    const auto end = std::chrono::steady_clock::now() + 200us;
    while (!isMet() && std::chrono::steady_clock::now() < end)
        std::this_thread::yield();
}

struct Job {
    const std::function<void(bool)> &work;
    std::atomic<int> atWork{0};
};

/// The helpers of one thread. They leave once it has had no work for a while, so nothing has to stop them.
struct Crew {
    void help()
    {
        const auto isWanted = [&] { return vacancies > 0; };
        std::unique_lock lock(mutex);
        while (posted.wait_for(lock, 500ms, isWanted)) {
            --vacancies;
            Job &job = *posting;
            ++job.atWork;
            lock.unlock();
            job.work(false);
            lock.lock();
            if (--job.atWork == 0)
                finished.notify_one();
            lock.unlock();
            lingerUntil(isWanted);
            lock.lock();
        }
        --members;
    }

    std::mutex mutex;
    std::condition_variable posted, finished;
    Job *posting = nullptr;
    int members = 0;
    std::atomic<int> vacancies{0};
};

} // namespace

void workWithHelpers(int helpers, const std::function<void(bool)> &work)
{
    thread_local const auto crew = std::make_shared<Crew>();
    std::unique_lock lock(crew->mutex);
    try {
        for (; crew->members < helpers; ++crew->members)
            std::thread(&Crew::help, crew).detach();
    } catch (const std::system_error &) {
        // The system allows no more threads, and those there are will do all the work.
        helpers = crew->members;
    }
    Job job{work};
    crew->posting = &job;
    crew->vacancies = helpers;
    lock.unlock();
    crew->posted.notify_all();

    work(true);
    lock.lock();
    crew->vacancies = 0;
    lock.unlock();
    const auto isDone = [&] { return job.atWork == 0; };
    lingerUntil(isDone);
    lock.lock();
    crew->finished.wait(lock, isDone);
}

} // namespace ppkrige
