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

struct Job {
    const std::function<void(bool)> &work;
    std::atomic<int> atWork{0};
};

/// Its threads leave once they have had no work for a while, so nothing has to stop them.
class Crew {
public:
    void post(Job &job, int helpers)
    {
        const std::lock_guard lock(m_mutex);
        m_vacancies.insert(m_vacancies.end(), helpers, &job);
        m_hasVacancy = true;
        try {
            for (; m_idle < m_vacancies.size(); ++m_idle)
                std::thread(&Crew::help, this).detach();
        } catch (const std::exception &) {
            // The system allows no more threads, and those there are will do all the work.
            m_vacancies.resize(m_idle);
        }
        m_posted.notify_all();
    }

    void finish(Job &job)
    {
        std::unique_lock lock(m_mutex);
        eraseIf(m_vacancies, [&](const Job *vacancy) { return vacancy == &job; });
        m_hasVacancy = !m_vacancies.empty();
        lock.unlock();
        const auto isDone = [&] { return job.atWork == 0; };
        lingerUntil(isDone);
        lock.lock();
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
            lock.lock();
            ++m_idle;
            if (--job.atWork == 0)
                m_finished.notify_all();
            lock.unlock();
            lingerUntil([&] { return m_hasVacancy.load(); });
            lock.lock();
        }
        --m_idle;
    }

    std::mutex m_mutex;
    std::condition_variable m_posted, m_finished;
    /// A job stands here once for each helper that it can take.
    std::vector<Job *> m_vacancies;
    std::atomic<bool> m_hasVacancy{false};
    std::size_t m_idle = 0;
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
