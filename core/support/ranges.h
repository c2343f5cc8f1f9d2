#pragma once

#include <algorithm>
#include <functional>
#include <iterator>
#include <type_traits>
#include <vector>

namespace ppkrige {

// What C++20's ranges would give. A function may be a member of the items.

template <class Items, class Function> auto mapped(const Items &items, const Function &function)
{
    std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(items)))>> results;
    results.reserve(std::size(items));
    for (const auto &item : items)
        results.push_back(std::invoke(function, item));
    return results;
}

template <class Items, class Term> double sumOf(const Items &items, const Term &term)
{
    double sum = 0;
    for (const auto &item : items)
        sum += std::invoke(term, item);
    return sum;
}

/// The least of the values that are above zero, or `most` if that is less.
template <class Items, class Value> double leastPositive(const Items &items, const Value &valueOf, double most)
{
    for (const auto &item : items)
        if (const double value = std::invoke(valueOf, item); value > 0)
            most = std::min(most, value);
    return most;
}

template <class Items, class Test> bool anyOf(const Items &items, const Test &test)
{
    return std::any_of(items.begin(), items.end(), test);
}

template <class Items, class Test> bool allOf(const Items &items, const Test &test)
{
    return std::all_of(items.begin(), items.end(), test);
}

template <class Items, class Test> auto countIf(const Items &items, const Test &test)
{
    return std::count_if(items.begin(), items.end(), test);
}

template <class Items, class Test> void eraseIf(Items &items, const Test &test)
{
    items.erase(std::remove_if(items.begin(), items.end(), test), items.end());
}

} // namespace ppkrige
