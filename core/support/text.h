#pragma once

#include <string>
#include <type_traits>
#include <vector>

namespace ppkrige {

/// Four significant digits, and whole numbers in full, whatever the locale.
std::string toText(double value);

/// Replaces each "{}" in turn.
std::string substitute(const std::string &pattern, const std::vector<std::string> &values);

template <class... Values> std::string text(const std::string &pattern, const Values &...values)
{
    [[maybe_unused]] const auto spell = [](const auto &value) -> std::string {
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>)
            return toText(static_cast<double>(value));
        else
            return value;
    };
    return substitute(pattern, {spell(values)...});
}

} // namespace ppkrige
