#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <vector>

namespace ppkrige {

/// Four significant digits, and whole numbers in full, whatever the locale.
std::string toText(double value);
/// To this many significant digits, with the zeros that belong to them: "2.0", "14" and "970" for two.
std::string toText(double value, int digits);

/// Replaces each "{}" in turn.
std::string substitute(const std::string &pattern, const std::vector<std::string> &values);

/// While it lives, the messages of the work that this thread starts are in another language.
class Translation {
public:
    /// From an English pattern to its translation. It may be called from any thread.
    using Translator = std::function<std::string(const std::string &)>;

    /// The translator must outlive this. Null is English.
    explicit Translation(const Translator *translator);
    ~Translation();
    Translation(const Translation &) = delete;
    Translation &operator=(const Translation &) = delete;

    static const Translator *current();

private:
    const Translator *m_previous;
};

/// Fills each "{}", and does not translate.
template <class... Values> std::string filledIn(const std::string &pattern, const Values &...values)
{
    [[maybe_unused]] const auto spell = [](const auto &value) -> std::string {
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>)
            return toText(static_cast<double>(value));
        else
            return value;
    };
    return substitute(pattern, {spell(values)...});
}

/// A pattern names an option as "{finest scale}", so that a translator can put its own program's name for it. This
/// takes the braces off those that it left.
std::string withoutMarks(std::string pattern);

/// Translates `pattern` and fills it. All words that are meant for a user go through this.
template <class... Values> std::string text(const std::string &pattern, const Values &...values)
{
    const Translation::Translator *translator = Translation::current();
    return filledIn(withoutMarks(translator ? (*translator)(pattern) : pattern), values...);
}

/// "a, b and c"
std::string listInWords(const std::vector<std::string> &items);

} // namespace ppkrige
