#include "parallel.h"

#include "crew.h"
#include "text.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace ppkrige {
namespace {

/// In cells of work. A shorter run would cost more to hand over than it saves, and a longer one delay a cancel.
constexpr Index shortestRun = 1 << 12;
constexpr Index longestRun = 1 << 16;

Index itemsPerRun(Index count, Index cost)
{
    constexpr Index usualRuns = 8;
    cost = std::max<Index>(1, cost);
    // Single cells are cut at whole cache lines.
    const Index grain = cost == 1 ? 16 : 1;
    const Index evenShare = (count + usualRuns * grain - 1) / (usualRuns * grain) * grain;
    return std::max<Index>(1, std::clamp(evenShare, shortestRun / cost, longestRun / cost));
}

thread_local int mostThreads = std::numeric_limits<int>::max();
/// Of the shared loop that this thread has a task of, if any.
thread_local const std::atomic<Index> *unfinishedTasks = nullptr;

/// From both ends, a thread comes back to the same cells in each loop, and finds them in its own cache.
enum class Order { Ascending, FromBothEnds };

void shareOut(Index count, Order order, const Progress &progress, const std::function<void(Index)> &task)
{
    const auto report = [&](Index begun) { progress.report(static_cast<double>(begun) / static_cast<double>(count)); };
    const int threads = threadCount();
    const auto helpers = static_cast<int>(std::min<Index>(threads, count)) - 1;
    if (helpers < 1) {
        for (Index index = 0; index < count; ++index) {
            report(index);
            task(index);
        }
        return;
    }
    std::exception_ptr failure;
    std::atomic<bool> failed{false};
    std::atomic<Index> begun{0};
    std::atomic<Index> unfinished{count};
    std::atomic<Index> front{0};
    std::atomic<Index> back{count};
    const Translation::Translator *translator = Translation::current();
    workWithHelpers(helpers, [&](bool isCaller) {
        const Translation asTheCallers(translator);
        const ThreadLimit asForTheCaller(threads);
        const std::atomic<Index> *outer = std::exchange(unfinishedTasks, &unfinished);
        try {
            for (Index turn = begun++; turn < count && !failed; turn = begun++) {
                if (isCaller)
                    report(turn);
                progress.check();
                task(isCaller || order == Order::Ascending ? front++ : --back);
                --unfinished;
            }
        } catch (...) {
            if (!failed.exchange(true))
                failure = std::current_exception();
        }
        unfinishedTasks = outer;
    });
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace

ThreadLimit::ThreadLimit(int threads) : m_previous(mostThreads)
{
    if (threads > 0)
        mostThreads = std::min(threads, m_previous);
}

ThreadLimit::~ThreadLimit() { mostThreads = m_previous; }

int threadCount()
{
    // The last task of a loop has the threads of the others.
    if (unfinishedTasks && *unfinishedTasks > 1)
        return 1;
    // OpenMP knows of OMP_NUM_THREADS, of the processors that a job was given, and of a caller's own parallel loop.
    return omp_in_parallel() != 0 ? 1 : std::min(mostThreads, omp_get_max_threads());
}

void forEachTask(Index count, const Progress &progress, const std::function<void(Index)> &task)
{
    shareOut(count, Order::Ascending, progress, task);
}

void forEachRun(Index count, Index cost, const Progress &progress, const std::function<void(Index, Index)> &run)
{
    const Index step = itemsPerRun(count, cost);
    const Index runs = (count + step - 1) / step;
    shareOut(runs, Order::FromBothEnds, progress,
             [&](Index index) { run(index * step, std::min(count, (index + 1) * step)); });
}

double sumOverRuns(Index count, const std::function<double(Index, Index)> &run)
{
    const Index step = itemsPerRun(count, 1);
    std::vector<double> sums(count / step + 1);
    forEachRun(count, 1, {}, [&](Index begin, Index end) { sums[begin / step] = run(begin, end); });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace ppkrige
