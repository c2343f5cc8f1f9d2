#include "palette.h"

#include "../compat.h"

#include <qgscolorramp.h>

#include <cmath>

namespace ppkrige {

std::vector<QColor> stopsOf(Palette palette)
{
    // Samples of viridis and magma (van der Walt and Smith, CC0), which are even in perceived lightness.
    // The other two are ColorBrewer's (Cynthia Brewer).
    switch (palette) {
    case Palette::Intensity:
        return {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
    case Palette::Error:
        return {0xfcfdbf, 0xfec488, 0xfc8961, 0xe75263, 0xb73779, 0x832681, 0x51127c, 0x1d1147};
    case Palette::Probability:
        return {0xfff7ec, 0xfdd49e, 0xfc8d59, 0xd7301f, 0x7f0000};
    case Palette::Residual:
    case Palette::Ratio:
    case Palette::EitherWay:
        break;
    }
    return {0x2166ac, 0x92c5de, 0xf2f2f2, 0xf4a582, 0xb2182b};
}

std::unique_ptr<QgsColorRamp> rampOf(Palette palette)
{
    const std::vector<QColor> stops = stopsOf(palette);
    QgsGradientStopsList inner;
    for (std::size_t k = 1; k + 1 < stops.size(); ++k)
        inner.append({static_cast<double>(k) / static_cast<double>(stops.size() - 1), stops[k]});
    return std::make_unique<QgsGradientColorRamp>(stops.front(), stops.back(), false, inner);
}

QColor colourAt(const std::vector<QColor> &stops, double share)
{
    const double position = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(position), stops.size() - 2);
    const auto mix = [&](int (QColor::*channel)() const) {
        const int from = (stops[below].*channel)();
        return from + qRound((position - static_cast<double>(below)) * ((stops[below + 1].*channel)() - from));
    };
    return {mix(&QColor::red), mix(&QColor::green), mix(&QColor::blue)};
}

Stretch::Stretch(const Raster &values, double factor, Palette palette, double neutral)
{
    if (palette == Palette::Probability || palette == Palette::EitherWay)
        return;
    if (palette == Palette::Ratio) {
        double widest = 2;
        for (const double value : values)
            widest = value > 0 ? std::max({widest, value / neutral, neutral / value}) : widest;
        widest = std::exp2(std::ceil(std::log2(widest) - 0.1));
        lowest = neutral / widest;
        highest = neutral * widest;
        logarithmic = true;
        return;
    }
    std::vector<double> sample;
    // An odd step does not keep to the same few columns.
    for (Index cell = 0; cell < values.size(); cell += values.size() / 200000 * 2 + 1)
        if (!std::isnan(values[cell]))
            sample.push_back(factor * values[cell]);
    peak = factor * values.largest();
    if (sample.empty() || !(peak > 0))
        return;
    const auto nearTop = sample.end() - 1 - length(sample) / 500;
    std::nth_element(sample.begin(), nearTop, sample.end());
    const double top = *nearTop;
    saturates = top > 0.02 * peak && top < 0.8 * peak;
    // It stands in the legend, so it is a round number.
    const double step = std::pow(10.0, std::floor(std::log10(std::abs(top))) - 1);
    highest = saturates ? std::ceil(top / step) * step : peak;
    // An error is never near zero, and its pattern would be lost in a ramp from there.
    const double least = *std::min_element(sample.begin(), sample.end());
    lowest = std::min(palette == Palette::Error ? 0.9 * highest : 0.0, least);
}

Stretch Stretch::lentTo(const Raster &values, double factor) const
{
    Stretch lent = *this;
    lent.peak = factor * values.largest();
    lent.saturates = !logarithmic && lent.peak > highest;
    return lent;
}

double Stretch::valueAt(double share) const
{
    return logarithmic ? lowest * std::pow(highest / lowest, share) : lowest + share * (highest - lowest);
}

double Stretch::shareOf(double value) const
{
    return logarithmic ? std::log(value / lowest) / std::log(highest / lowest) : (value - lowest) / (highest - lowest);
}

} // namespace ppkrige
