#include "measured_path.h"

#include "edges.h"

namespace ppkrige {

MeasuredPath::MeasuredPath(const std::vector<Point> &vertices) : m_vertices(&vertices), m_distances{0}
{
    for (std::size_t k = 1; k < vertices.size(); ++k)
        m_distances.push_back(m_distances.back() + distanceBetween(vertices[k - 1], vertices[k]));
}

double MeasuredPath::distanceTo(const Point &place, Index vertex) const
{
    return m_distances[vertex] + distanceBetween((*m_vertices)[vertex], place);
}

Point MeasuredPath::at(double distance) const
{
    const auto next = std::upper_bound(m_distances.begin() + 1, m_distances.end(), distance);
    if (next == m_distances.end())
        return m_vertices->back();
    const auto to = m_vertices->begin() + (next - m_distances.begin());
    return pointAlong(*(to - 1), *to, (distance - *(next - 1)) / (*next - *(next - 1)));
}

std::vector<Point> MeasuredPath::between(double from, double to) const
{
    std::vector<Point> path{at(from)};
    for (auto next = std::upper_bound(m_distances.begin(), m_distances.end(), from);
         next != m_distances.end() && *next < to; ++next)
        path.push_back((*m_vertices)[next - m_distances.begin()]);
    path.push_back(at(to));
    return path;
}

} // namespace ppkrige
