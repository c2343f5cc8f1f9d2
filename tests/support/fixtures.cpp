#include "fixtures.h"

#include <numeric>
#include <set>

namespace ppkrige::test {

Survey simulated(const Window &window, const ProcessOptions &process, std::uint64_t seed)
{
    return {simulate(window, process, seed).points, window};
}

Window bands(const Box &box, int count)
{
    Window window;
    const double step = box.width() / count;
    for (int k = 0; k < count; ++k)
        window.add(Window(Box{box.left + k * step, box.bottom, box.left + (k + 0.5) * step, box.top}));
    return window;
}

Window chequerboard(const Box &box, int squares)
{
    const Grid board = Grid::over(box, box.width() / squares);
    Window window;
    for (Index row = 0; row < board.rows; ++row)
        for (Index col = row % 2; col < board.cols; col += 2)
            window.add(Window(board.part({row, col, 1, 1}).bounds()));
    return window;
}

Ring blob(const Point &centre, double inner, double outer, Random &random)
{
    Ring ring(12 + random.below(20));
    for (std::size_t k = 0; k < ring.size(); ++k) {
        const double angle = 2 * pi * static_cast<double>(k) / static_cast<double>(ring.size());
        const double radius = inner + random.uniform() * (outer - inner);
        ring[k] = {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
    }
    return ring;
}

Window raggedWindow(std::uint64_t seed)
{
    Random random(seed);
    return Window({{blob({400, 420}, 250, 390, random), {blob({430, 400}, 60, 160, random)}},
                   {blob({860, 860}, 60, 130, random), {}},
                   {{{820, 30}, {980, 400}, {980.01, 400}}, {}}});
}

std::vector<Window> scatteredSquares(const Box &box, Index count, double side, std::uint64_t seed)
{
    Random random(seed);
    const Grid slots = Grid::over(box, 2 * side);
    std::set<Index> taken;
    std::vector<Window> squares;
    while (length(squares) < count)
        if (const Index slot = random.below(slots.size()); taken.insert(slot).second) {
            const Point centre = slots.centre(slot / slots.cols, slot % slots.cols);
            const Point corner = random.within({centre.x - side, centre.y - side, centre.x, centre.y});
            squares.emplace_back(Box{corner.x, corner.y, corner.x + side, corner.y + side});
        }
    return squares;
}

Survey countedIn(const std::vector<Window> &shapes, const PointPattern &points)
{
    std::vector<Plot> plots;
    for (const Window &shape : shapes) {
        const Locator locator(shape);
        const auto inside = [&](const Point &point) { return locator.locate(point) == Location::Inside; };
        plots.push_back({shape, static_cast<double>(std::count_if(points.begin(), points.end(), inside))});
    }
    return Survey(std::move(plots));
}

Zone zoneOf(const Box &box, const Survey &survey) { return {Window(box), survey.window.clipped(box), {}}; }

std::vector<std::pair<ZoneTotal, double>> halfSurveyedZones(const ProcessOptions &process, std::uint64_t seed,
                                                            const ModelOptions &model)
{
    const Box box{0, 0, 3000, 3000};
    const Window window = chequerboard(box, 20);
    const Grid board = Grid::over(box, 300);
    const Survey whole = simulated(Window(box), process, seed);
    const Survey seen(pointsWithin(whole.points, window), window);
    std::vector<Zone> zones;
    for (Index k = 0; k < board.size(); ++k)
        zones.push_back(zoneOf(board.part({k / board.cols, k % board.cols, 1, 1}).bounds(), seen));
    const Raster truth = bin(whole, board).counts;
    std::vector<std::pair<ZoneTotal, double>> results;
    for (const ZoneTotal &total : zoneTotals(seen, fitSurvey(seen, model), zones, {0.9, 25}))
        results.emplace_back(total, truth[length(results)]);
    return results;
}

ModelOptions given(ModelPtr model)
{
    ModelOptions options;
    options.model = std::move(model);
    return options;
}

ModelOptions logGaussian()
{
    ModelOptions options;
    options.predictor = PredictorKind::LogGaussian;
    return options;
}

IntensityMap mapOf(const Survey &survey, const ModelOptions &model, double cellSize, MapOptions options)
{
    options.cellSize = cellSize;
    options.clamp = false;
    return mapIntensity(survey, fitSurvey(survey, model), Window(kilometre), options);
}

double largestDifference(const Raster &one, const Raster &other)
{
    if (one.rows() != other.rows() || one.cols() != other.cols() || one.empty())
        return infinity;
    double largest = 0;
    for (Index cell = 0; cell < one.size(); ++cell) {
        if (std::isnan(one[cell]) != std::isnan(other[cell]))
            return infinity;
        largest = std::fmax(largest, std::abs(one[cell] - other[cell]));
    }
    return largest;
}

double mean(const std::vector<double> &values)
{
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values.at(values.size() / 2);
}

Raster FunctionField::sample(const Grid &grid, const Progress & /*progress*/) const
{
    Raster values(grid);
    values.assign([&](Index cell) { return m_function(grid.centre(cell / grid.cols, cell % grid.cols)); });
    return values;
}

PointPattern thinned(const PointPattern &points, const std::function<double(const Point &)> &chance, std::uint64_t seed)
{
    Random random(~seed);
    PointPattern kept;
    std::copy_if(points.begin(), points.end(), std::back_inserter(kept),
                 [&](const Point &point) { return random.uniform() < chance(point); });
    return kept;
}

std::string refusal(const std::function<void()> &action)
{
    try {
        action();
    } catch (const InputError &error) {
        return error.what();
    }
    return "(it was not refused)";
}

} // namespace ppkrige::test
