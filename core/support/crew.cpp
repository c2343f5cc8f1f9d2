#include "crew.h"

#include "ranges.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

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

/// It is held for a moment only, and to sleep on it would take longer than most loops.
void acquire(std::unique_lock<std::mutex> &lock)
{
    constexpr int mostTries = 200;
    for (int tries = 0; tries < mostTries; ++tries)
        if (lock.try_lock())
            return;
    lock.lock();
}

struct Job {
    const std::function<void(bool)> &work;
    std::atomic<int> atWork{0};
};

/// Its threads leave once they have had no work for a while, so nothing has to stop them.
class Crew {
public:
    void post(Job &job, int helpers)
    {
        std::unique_lock lock(m_mutex, std::defer_lock);
        acquire(lock);
        m_vacancies.insert(m_vacancies.end(), helpers, &job);
        m_hasVacancy = true;
        try {
            for (; m_idle < m_vacancies.size(); ++m_idle)
                std::thread(&Crew::help, this).detach();
        } catch (const std::exception &) {
            // The system allows no more threads, and those there are will do all the work.
            m_vacancies.resize(m_idle);
        }
        // One too many would take turns with another on its processor.
        for (std::size_t awake = m_lingering; awake < m_vacancies.size(); ++awake)
            m_posted.notify_one();
    }

    void finish(Job &job)
    {
        std::unique_lock lock(m_mutex, std::defer_lock);
        acquire(lock);
        eraseIf(m_vacancies, [&](const Job *vacancy) { return vacancy == &job; });
        m_hasVacancy = !m_vacancies.empty();
        lock.unlock();
        const auto isDone = [&] { return job.atWork == 0; };
        lingerUntil(isDone);
        acquire(lock);
        m_finished.wait(lock, isDone);
    }

private:
    void help()
    {
        std::unique_lock lock(m_mutex);
        while (m_posted.wait_for(lock, 500ms, [&] { return !m_vacancies.empty(); })) {
            Job &job = *m_vacancies.back();
            m_vacancies.pop_back();
            m_hasVacancy = !m_vacancies.empty();
            --m_idle;
            ++job.atWork;
            lock.unlock();
            job.work(false);
            acquire(lock);
            ++m_idle;
            ++m_lingering;
            if (--job.atWork == 0)
                m_finished.notify_all();
            lock.unlock();
            lingerUntil([&] { return m_hasVacancy.load(); });
            acquire(lock);
            --m_lingering;
        }
        --m_idle;
    }

    std::mutex m_mutex;
    std::condition_variable m_posted, m_finished;
    /// A job stands here once for each helper that it can take.
    std::vector<Job *> m_vacancies;
    std::atomic<bool> m_hasVacancy{false};
    /// The threads without work, and those of them that are awake.
    std::size_t m_idle = 0, m_lingering = 0;
};

} // namespace

void workWithHelpers(int helpers, const std::function<void(bool)> &work)
{
    // It is never deleted, since its threads may outlast the program's end.
    static auto *const crew = new Crew;
    Job job{work};
    crew->post(job, helpers);
    work(true);
    crew->finish(job);
}

} // namespace ppkrige
