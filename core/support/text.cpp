#include "text.h"

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>
#include <utility>

namespace ppkrige {
namespace {

thread_local const Translation::Translator *translatorOfThread = nullptr;

} // namespace

Translation::Translation(const Translator *translator) : m_previous(std::exchange(translatorOfThread, translator)) {}

Translation::~Translation() { translatorOfThread = m_previous; }

const Translation::Translator *Translation::current() { return translatorOfThread; }

std::string toText(double value)
{
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    if (std::abs(value) >= 1000 && std::abs(value) < 1e10) {
        stream << std::llround(value);
    } else if (std::abs(value) >= 1e-9 && std::abs(value) < 1e-4) {
        stream.precision(3 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
        stream << std::fixed << value;
        return stream.str().substr(0, stream.str().find_last_not_of('0') + 1);
    } else {
        stream.precision(4);
        stream << value;
    }
    return stream.str();
}

std::string toText(double value, int digits)
{
    if (!(std::abs(value) >= 1e-9 && std::abs(value) < 1e10))
        return toText(value);
    const auto lastPlace = [&](double number) {
        return static_cast<int>(std::floor(std::log10(std::abs(number)) + 1e-12)) + 1 - digits;
    };
    const double step = std::pow(10.0, lastPlace(value));
    const double rounded = std::round(value / step) * step;
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    stream.precision(std::max(0, -lastPlace(rounded)));
    stream << std::fixed << rounded;
    return stream.str();
}

std::string listInWords(const std::vector<std::string> &items)
{
    std::string list = items.empty() ? "" : items.front();
    for (std::size_t k = 1; k < items.size(); ++k)
        list = k + 1 < items.size() ? filledIn("{}, {}", list, items[k]) : text("{} and {}", list, items[k]);
    return list;
}

std::string withoutMarks(std::string pattern)
{
    for (std::size_t open = pattern.find('{'); open != std::string::npos; open = pattern.find('{', open + 1))
        if (const std::size_t close = pattern.find('}', open); close != std::string::npos && close > open + 1)
            pattern.erase(close, 1).erase(open, 1);
    return pattern;
}

std::string substitute(const std::string &pattern, const std::vector<std::string> &values)
{
    std::string result;
    std::size_t done = 0;
    for (const std::string &value : values) {
        const std::size_t slot = pattern.find("{}", done);
        if (slot == std::string::npos)
            break;
        result.append(pattern, done, slot - done).append(value);
        done = slot + 2;
    }
    return result.append(pattern, done);
}

} // namespace ppkrige
