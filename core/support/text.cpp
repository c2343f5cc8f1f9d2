#include "text.h"

#include <cmath>
#include <locale>
#include <sstream>

namespace ppkrige {

std::string toText(double value)
{
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    if (std::abs(value) >= 1000 && std::abs(value) < 1e10) {
        stream << std::llround(value);
    } else {
        stream.precision(4);
        stream << value;
    }
    return stream.str();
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
