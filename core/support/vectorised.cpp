#include "vectorised.h"

#include <cstdlib>

namespace ppkrige {

#ifdef PPKRIGE_WIDE_VECTORS
bool hasWideVectors()
{
    static const bool has = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                            std::getenv("PPKRIGE_PLAIN_VECTORS") == nullptr;
    return has;
}
#endif

} // namespace ppkrige
