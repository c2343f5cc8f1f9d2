#include "random.h"

// The standard leaves the algorithms of its distributions open; Boost's are the same everywhere.
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

namespace ppkrige {

struct Random::Engine : boost::random::mt19937_64 {};

Random::Random(std::uint64_t seed) : m_engine(std::make_unique<Engine>()) { m_engine->seed(seed); }

Random::~Random() = default;

double Random::uniform() { return static_cast<double>((*m_engine)() >> 11U) * 0x1p-53; }

double Random::normal() { return boost::random::normal_distribution<double>()(*m_engine); }

Index Random::poisson(double mean)
{
    return mean > 0 ? boost::random::poisson_distribution<Index>(mean)(*m_engine) : 0;
}

double Random::gamma(double shape)
{
    return shape > 0 ? boost::random::gamma_distribution<double>(shape)(*m_engine) : 0;
}

Index Random::below(Index count) { return static_cast<Index>(uniform() * static_cast<double>(count)); }

Point Random::within(const Box &box)
{
    return {box.left + uniform() * box.width(), box.bottom + uniform() * box.height()};
}

} // namespace ppkrige
