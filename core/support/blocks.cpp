#include "blocks.h"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace ppkrige {
namespace {

/// The allocator itself reuses what is smaller.
constexpr std::size_t smallestKept = std::size_t{1} << 17U;

constexpr std::align_val_t cacheLine{64};

/// Rounded up by at most a sixteenth, so that a grid and the same with a margin can take each other's blocks.
std::size_t sizeClassOf(std::size_t bytes)
{
    std::size_t step = smallestKept / 16;
    while (step <= bytes / 32)
        step *= 2;
    return (bytes / step + 1) * step;
}

struct Store {
    struct Spare {
        void *memory;
        std::size_t bytes;
    };

    void *remove(Spare *spare)
    {
        void *memory = spare->memory;
        spareBytes -= spare->bytes;
        std::copy(spare + 1, spares.data() + spareCount--, spare);
        return memory;
    }
    void dropOldest() { ::operator delete(remove(spares.data()), cacheLine); }

    std::mutex mutex;
    int reusers = 0;
    /// From old to new. Returning a block must not allocate.
    std::array<Spare, 128> spares{};
    std::size_t spareCount = 0;
    std::size_t spareBytes = 0, usedBytes = 0, mostUsedBytes = 0;
} store;

} // namespace

void *takeBlock(std::size_t bytes)
{
    if (bytes < smallestKept)
        return ::operator new(bytes);
    bytes = sizeClassOf(bytes);
    const std::lock_guard lock(store.mutex);
    // The newest is the likeliest to be in the processor's cache.
    for (std::size_t k = store.spareCount; k-- > 0;)
        if (store.spares[k].bytes == bytes) {
            store.usedBytes += bytes;
            return store.remove(&store.spares[k]);
        }
    while (store.spareCount > 0 && store.usedBytes + store.spareBytes + bytes > store.mostUsedBytes)
        store.dropOldest();
    void *memory = ::operator new(bytes, cacheLine);
    preferHugePages(memory, bytes);
    store.mostUsedBytes = std::max(store.mostUsedBytes, store.usedBytes += bytes);
    return memory;
}

void returnBlock(void *memory, std::size_t bytes) noexcept
{
    if (bytes < smallestKept)
        return ::operator delete(memory);
    bytes = sizeClassOf(bytes);
    const std::lock_guard lock(store.mutex);
    store.usedBytes -= bytes;
    store.spares[store.spareCount++] = {memory, bytes};
    store.spareBytes += bytes;
    if (store.reusers == 0 || store.spareCount == store.spares.size())
        store.dropOldest();
}

BlockReuse::BlockReuse()
{
    const std::lock_guard lock(store.mutex);
    if (store.reusers++ == 0)
        store.mostUsedBytes = store.usedBytes;
}

BlockReuse::~BlockReuse()
{
    const std::lock_guard lock(store.mutex);
    --store.reusers;
    while (store.reusers == 0 && store.spareCount > 0)
        store.dropOldest();
}

void preferHugePages([[maybe_unused]] void *memory, [[maybe_unused]] std::size_t bytes)
{
#ifdef __linux__
    constexpr std::size_t hugePage = std::size_t{2} << 20U;
    if (std::align(hugePage, hugePage, memory, bytes))
        madvise(memory, bytes - bytes % hugePage, MADV_HUGEPAGE);
#endif
}

} // namespace ppkrige
