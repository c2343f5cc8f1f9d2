#pragma once

#include "running_sums.h"

#include <vector>

namespace ppkrige {

/// A row of a banded matrix.
class Band {
public:
    /// In the order of their columns. Zeros before the first and after the last take no time.
    void append(Index column, double weight)
    {
        if (weight == 0)
            return;
        m_first = m_weights.empty() ? column : m_first;
        m_weights.resize(column - m_first);
        m_weights.push_back(weight);
    }

    /// Adds the product with a vector, each of whose elements is a run of values. Their starts are `step` apart.
    /// `bytes` is from vectorised().
    template <class Bytes> void addProduct(const double *from, Index step, double *to, Index run, Bytes /*bytes*/) const
    {
        const Index inLong = addRuns<24, Bytes::value>(from, step, to, 0, run);
        const Index inShort = addRuns<4, Bytes::value>(from, step, to, inLong, run);
        addRuns<1, Bytes::value>(from, step, to, inShort, run);
    }

private:
    /// Adds up `count` values at a time, from `done` on, and returns how many are done then.
    template <Index count, Index bytes>
    Index addRuns(const double *from, Index step, double *to, Index done, Index run) const
    {
        for (; done + count <= run; done += count) {
            RunningSums<double, count, bytes> sums;
            for (Index k = 0; k < length(m_weights); ++k)
                sums.add(m_weights[k], from + ((m_first + k) * step + done));
            sums.addTo(to + done);
        }
        return done;
    }

    Index m_first = 0;
    std::vector<double> m_weights;
};

} // namespace ppkrige
