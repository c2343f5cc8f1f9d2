#pragma once

#include "../survey/survey.h"

#include <cstdint>

namespace ppkrige {

/// One square of the board, and the part of the survey in it. A plot goes with the middle of its bounds.
struct SurveyBlock {
    Box square;
    int fold = 0;
    Survey part;
};

/// About as wide as the gaps within the window, so that hiding a block is like predicting a gap.
double defaultBlockSize(const Window &window, const Progress &progress = {});

/// The squares of `board` that hold surveyed ground, dealt at random into folds of equal numbers.
std::vector<SurveyBlock> dealBlocks(const Survey &survey, const Grid &board, int folds, std::uint64_t seed,
                                    const Progress &progress = {});

/// The survey without one fold.
Survey withoutFold(const Survey &survey, const std::vector<SurveyBlock> &blocks, int fold);

} // namespace ppkrige
