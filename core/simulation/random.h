#pragma once

#include "../survey/geometry.h"

#include <cstdint>
#include <memory>

namespace ppkrige {

/// Seeded random numbers that are the same with every standard library.
class Random {
public:
    explicit Random(std::uint64_t seed);
    ~Random();
    Random(const Random &) = delete;
    Random &operator=(const Random &) = delete;

    /// From zero up to, but without, one.
    double uniform();
    double normal();
    Index poisson(double mean);
    /// With a scale of one.
    double gamma(double shape);
    Index below(Index count);
    Point within(const Box &box);

private:
    struct Engine;
    std::unique_ptr<Engine> m_engine;
};

} // namespace ppkrige
