#pragma once

#include "numbers.h"
#include "progress.h"

#include <functional>

namespace ppkrige {

/// Caps the threads used by work started from this thread, while it lives. Under one means no cap.
class ThreadLimit {
public:
    explicit ThreadLimit(int threads);
    ~ThreadLimit();
    ThreadLimit(const ThreadLimit &) = delete;
    ThreadLimit &operator=(const ThreadLimit &) = delete;

private:
    int m_previous;
};

/// How many threads a loop started here would use.
int threadCount();

/// Runs task(0) to task(count - 1) on threads, reports progress, and rethrows a task's exception.
void forEachTask(Index count, const Progress &progress, const std::function<void(Index)> &task);

/// Cuts `count` items, each worth `cost` cells of work, into runs [begin, end) for the threads.
/// The cuts do not depend on the number of threads, and a small job stays on the calling one.
void forEachRun(Index count, Index cost, const Progress &progress, const std::function<void(Index, Index)> &run);

/// Adds the results of the runs in order, so that the sum is the same on any number of threads.
double sumOverRuns(Index count, const std::function<double(Index, Index)> &run);

} // namespace ppkrige
