#include "core/support/blocks.h"
#include "core/support/vectorised.h"
#include "tests/support/fixtures.h"

#include <atomic>
#include <future>

namespace ppkrige::test {

TEST(Threads, DoEachItemOnceInLoopsWithinLoopsFromSeveralCallers)
{
    const auto caller = [](std::uint64_t seed) {
        Random random(seed);
        for (int trial = 0; trial < 200; ++trial) {
            const auto tasks = static_cast<Index>(5 * random.uniform());
            const auto items = static_cast<Index>(std::pow(2000, random.uniform()));
            const auto cost = static_cast<Index>(std::pow(1e5, random.uniform()));
            std::vector<std::atomic<int>> visits(tasks * items);
            forEachTask(tasks, {}, [&](Index task) {
                forEachRun(items, cost, {}, [&](Index begin, Index end) {
                    for (Index item = begin; item < end; ++item)
                        ++visits[task * items + item];
                });
            });
            ASSERT_EQ(std::count(visits.begin(), visits.end(), 1), tasks * items) << trial;
        }
    };
    std::future<void> other = std::async(std::launch::async, caller, 2);
    caller(1);
    other.get();
}

TEST(Threads, PassOnAnExceptionAndCanBeUsedAgain)
{
    const int threads = threadCount();
    for (Index failing = 0; failing < 8; ++failing)
        EXPECT_THROW(forEachTask(8, {},
                                 [&](Index task) {
                                     if (task == failing)
                                         throw std::range_error("of one task");
                                 }),
                     std::range_error);
    EXPECT_EQ(threadCount(), threads);
}

TEST(Threads, DoNotChangeASum)
{
    for (const Index count : {0, 1, 63, 65, 4097, 37001, 600001}) {
        const auto term = [](Index cell) { return 1 / static_cast<double>((cell + 1) * (cell + 2)); };
        const double together = sumOverCells(count, term);
        EXPECT_NEAR(together, static_cast<double>(count) / static_cast<double>(count + 1), 1e-12);
        const ThreadLimit one(1);
        EXPECT_EQ(sumOverCells(count, term), together);
    }
}

TEST(Blocks, AreTakenAgainByARasterOfAboutTheirSize)
{
    const BlockReuse reuse;
    const double *first = Raster({0, 0, 1, 512, 512}).begin();
    const Raster withMargin({0, 0, 1, 516, 516});
    EXPECT_EQ(withMargin.begin(), first);
}

TEST(Blocks, InUseAreNeverShared)
{
    const BlockReuse reuse;
    Random random(1);
    std::vector<Raster> rasters(12);
    for (int turn = 0; turn < 400; ++turn) {
        const auto slot = static_cast<std::size_t>(12 * random.uniform());
        Raster &raster = rasters[slot];
        ASSERT_EQ(std::count(raster.begin(), raster.end(), static_cast<double>(slot)), raster.size());
        raster = Raster({0, 0, 1, 100, static_cast<Index>(150 + 100 * random.uniform())}, static_cast<double>(slot));
    }
}

} // namespace ppkrige::test
