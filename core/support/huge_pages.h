#pragma once

#include <cstddef>

namespace ppkrige {

/// Tells the system that a large, fresh block is about to be filled. Touching it one small page at a time can take a
/// third of a solve, most of all in a virtual machine. Where there is no such hint, this does nothing.
void preferHugePages(void *memory, std::size_t bytes);

} // namespace ppkrige
