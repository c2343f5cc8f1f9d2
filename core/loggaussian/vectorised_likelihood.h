#pragma once

#include "../support/vectorised.h"
#include "likelihood.h"

namespace ppkrige {

/// Gives the loops to a likelihood that defines at(), which is inlined in them.
template <class Own> class VectorisedLikelihood : public Likelihood {
public:
    double logProbability(const Raster &values, const Raster &sizes, const Raster &predictors) const final
    {
        return sumOverCells(values.size(),
                            [&](Index k) { return own(values[k], sizes[k], predictors[k]).logProbability; });
    }

    void linearise(const Raster &values, const Raster &sizes, const Raster &predictors, Raster &scores,
                   Raster &information) const final
    {
        forEachCell(values.size(),
                    [&](Index k) { store(own(values[k], sizes[k], predictors[k]), scores[k], information[k]); });
    }

    Raster scores(const Raster &values, const Raster &sizes, Raster predictors) const final
    {
        forEachCell(values.size(), [&](Index k) { predictors[k] = own(values[k], sizes[k], predictors[k]).score; });
        return predictors;
    }

private:
    Contribution own(double value, double size, double predictor) const
    {
        return static_cast<const Own *>(this)->Own::at(value, size, predictor);
    }

    // GCC does not vectorise a loop that declares a struct itself.
    static void store(Contribution contribution, double &score, double &information)
    {
        score = contribution.score;
        information = contribution.information;
    }
};

} // namespace ppkrige
