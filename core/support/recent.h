#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace ppkrige {

/// Keeps the values that were last asked for. It may be used on several threads.
template <class Key, class Value> class Recent {
public:
    explicit Recent(std::size_t most) : m_most(most) {}

    template <class Make> std::shared_ptr<const Value> get(const Key &key, const Make &make) const
    {
        const std::lock_guard lock(m_mutex);
        const auto known =
            std::find_if(m_entries.begin(), m_entries.end(), [&](const auto &entry) { return entry.first == key; });
        if (known == m_entries.end())
            m_entries.emplace_front(key, make());
        else
            m_entries.splice(m_entries.begin(), m_entries, known);
        if (m_entries.size() > m_most)
            m_entries.pop_back();
        return m_entries.front().second;
    }

private:
    std::size_t m_most;
    mutable std::mutex m_mutex;
    mutable std::list<std::pair<Key, std::shared_ptr<const Value>>> m_entries;
};

} // namespace ppkrige
