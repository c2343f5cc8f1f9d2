#pragma once

#include <cstddef>

// The memory of rasters. A solve makes and drops hundreds of one size, and having the system clear fresh pages for each
// can take a third of its time.

namespace ppkrige {

void *takeBlock(std::size_t bytes);
void returnBlock(void *memory, std::size_t bytes) noexcept;

/// While any of these lives, large blocks are kept for the next taker. With those in use, they never come to more than
/// has been in use at once.
class BlockReuse {
public:
    BlockReuse();
    ~BlockReuse();
    BlockReuse(const BlockReuse &) = delete;
    BlockReuse &operator=(const BlockReuse &) = delete;
};

/// Tells the system that a large, fresh block is about to be filled. Where there is no such hint, this does nothing.
void preferHugePages(void *memory, std::size_t bytes);

} // namespace ppkrige
