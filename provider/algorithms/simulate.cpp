#include "core/simulation/simulate.h"
#include "../crs/to_layer_crs.h"
#include "../framework/algorithm.h"
#include "../framework/common_parameters.h"
#include "core/survey/coverage.h"
#include "core/survey/grid_size.h"

namespace ppkrige {
namespace {

class Simulate : public Algorithm {
public:
    Simulate()
        : Algorithm({"simulate", tr("Simulate a point pattern"), Group::Checks,
                     tr("Draws random, clustered or regular points in any polygons."),
                     tr("random points,poisson,thomas,matern,cox,hard core"), makeSimulate, "checking"})
    {
    }

private:
    void declare(Form &form) const override
    {
        form.features({"WINDOW", tr("Area to fill"), tr("The polygons to draw points in.")}, Form::Shapes::Polygons);
        form.choice(
            {"PROCESS", tr("Process"),
             tr("Poisson is complete randomness, the next three cluster, and the hard core keeps points apart.")},
            {tr("Poisson"), tr("Thomas"), tr("Matérn cluster"), tr("Log-Gaussian Cox"),
             tr("Matérn hard core (type II)")});
        form.real({"INTENSITY", tr("Mean intensity (per unit of area)"),
                   tr("Of the points that result, whatever the process.")},
                  500);
        declareAreaUnit(form);
        form.real({"SCALE", tr("Scale (metres)"),
                   tr("Thomas: the standard deviation of a point about its cluster's centre. Matérn cluster: the "
                      "radius. Log-Gaussian: the scale of the covariance. Hard "
                      "core: the least distance.")},
                  50);
        form.real(
            {"CLUSTER_SIZE", tr("Points per cluster"),
             tr("The mean, for Thomas and Matérn clusters. The clusters' own density is the intensity over this.")},
            50);
        form.real({"VARIANCE", tr("Variance of log intensity"),
                   tr("How patchy the log-Gaussian process is. At 1 a place is typically 2.7 times as dense as a "
                      "middling one, or as many times as sparse.")},
                  1, 30);
        declareSeed(form);
        declareCellSize(form, tr("Of the true intensity. Leave it empty for about 500 cells across.")).advanced();
        form.featureOutput({"OUTPUT", tr("Simulated points"), tr("The points, numbered in the field id.")},
                           Form::Shapes::Points);
        form.rasterOutput({"OUTPUT_INTENSITY", tr("True intensity"),
                           tr("The intensity that the points were drawn from. A hard core has none.")})
            .optional();
        form.numberResult("COUNT", tr("Number of points"));
    }

    void read(const Arguments &arguments) override
    {
        m_window = arguments.features("WINDOW");
        m_transforms = arguments.transforms();
        m_options.process = static_cast<Process>(arguments.choice("PROCESS"));
        m_options.intensity = arguments.real("INTENSITY");
        m_options.scale = arguments.real("SCALE");
        m_options.clusterSize = arguments.real("CLUSTER_SIZE");
        m_options.variance = arguments.real("VARIANCE");
        m_seed = arguments.whole("SEED");
        m_cellSize = arguments.real("CELL_SIZE");
    }

    void compute(Run &run) override
    {
        run.progress().begin(say("Reading the area"));
        std::vector<QgsGeometry> shapes = readPolygons(m_window, false, run.progress(0, 0.05)).shapes;
        const Plane plane({footprintOf(m_window, shapes)}, m_transforms, run.progress());
        projectAndRepair(shapes, m_window, plane, run.progress());
        const Window window = Area(shapes, run.progress()).window();
        if (window.empty())
            refuse("There are no polygons in {}. Check its filter and selection.", m_window.label);
        const ToLayerCrs toLayer(plane, m_window.crs);
        run.expectFeatures("OUTPUT", layoutOf(compat::WkbType::Point, toLayer.crs(), {}, {"id", compat::integerField}),
                           {toLayer.point(window.rings().front().front())}, run.progress());
        run.expectRasters(plane, window.bounds());
        const AreaUnit unit = areaUnit(plane, m_cellSize);
        m_options.intensity /= unit.squareMetres;
        std::optional<Grid> grid;
        if (run.wants("OUTPUT_INTENSITY")) {
            grid = Grid::over(window.bounds(),
                              m_cellSize > 0 ? m_cellSize : roundSizeUp(window.bounds().longerSide() / 700));
            requireAffordable(*grid, 24, freeMemory());
            run.progress().inform(say("Cell size: {} m.", grid->cell));
        }
        Simulation simulation = simulate(window, m_options, m_seed, grid, run.progress(0.05, 0.4));
        run.progress().inform(say("{} points on {} km².", simulation.points.size(), window.area() / 1e6));
        if (grid) {
            const Raster area = coverage(window, *grid, run.progress());
            simulation.intensity.assign(
                [&](Index cell) { return area[cell] > 0 ? simulation.intensity[cell] : noData; });
            run.write({"OUTPUT_INTENSITY", simulation.intensity, densityLegend(simulation.intensity, unit, {})},
                      run.progress(0.4, 0.5));
        }
        const auto feature = [&](Index k) {
            return featureOf(toLayer.point(simulation.points[k]), {}, QgsAttributes() << static_cast<int>(k + 1));
        };
        run.write("OUTPUT", {length(simulation.points), feature}, run.progress(0.5, 1));
        run.result("COUNT", static_cast<int>(simulation.points.size()));
    }

    VectorInput m_window;
    QgsCoordinateTransformContext m_transforms;
    ProcessOptions m_options;
    std::uint64_t m_seed = 0;
    double m_cellSize = 0;
};

} // namespace

QgsProcessingAlgorithm *makeSimulate() { return new Simulate; }

} // namespace ppkrige
