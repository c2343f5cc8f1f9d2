#pragma once

#include "core/support/errors.h"
#include "core/support/text.h"

#include <QCoreApplication>
#include <QString>

namespace ppkrige {

/// Translates `pattern` and fills each "{}" in it. The result is UTF-8, as the core's messages are.
template <class... Values> std::string say(const char *pattern, const Values &...values)
{
    [[maybe_unused]] const auto plain = [](const auto &value) {
        if constexpr (std::is_same_v<std::decay_t<decltype(value)>, QString>)
            return value.toStdString();
        else
            return value;
    };
    return filledIn(QCoreApplication::translate("ppkrige", pattern).toStdString(), plain(values)...);
}

template <class... Values> QString tr(const char *pattern, const Values &...values)
{
    return QString::fromStdString(say(pattern, values...));
}

/// Ends the run with a message that names the cause and the cure.
template <class... Values> [[noreturn]] void refuse(const char *pattern, const Values &...values)
{
    throw InputError(say(pattern, values...));
}

} // namespace ppkrige
