#include "core/simulation/simulate.h"
#include "../crs/to_layer_crs.h"
#include "../framework/algorithm.h"
#include "../framework/common_parameters.h"
#include "../input/model/model_file.h"
#include "core/loggaussian/model_simulation.h"
#include "core/survey/coverage.h"
#include "core/survey/grid_size.h"

namespace ppkrige {
namespace {

constexpr int usualIntensity = 500;

class Simulate : public Algorithm {
public:
    Simulate()
        : Algorithm({"simulate", tr("Simulate a point pattern"), Group::Checks,
                     tr("Draws random, clustered or regular points in any polygons."),
                     tr("random points,poisson,thomas,matern,cox,hard core"), makeSimulate, "planning"})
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
                  usualIntensity);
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
        form.modelFile({"MODEL", tr("Saved model"),
                        tr("From a map of a real survey, for points that cluster as those did, instead of the process "
                           "above. Their mean is the survey's too, unless you change the mean intensity.")})
            .optional();
        declareSeed(form);
        declareCellSize(form, tr("Of the true intensity. Leave it empty for about 500 cells across.")).advanced();
        form.featureOutput(
            {"OUTPUT", tr("Simulated points"),
             tr("The points, numbered in the field id. From a model, the field count holds what each stands for.")},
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
        if (const QString path = arguments.file("MODEL"); !path.isEmpty())
            m_model = readModelFile(path);
    }

    FittedProcess processOf(const ModelFile &saved, const AreaUnit &unit, const Progress &progress) const
    {
        // A dialog always gives a mean, so only another one than it starts with counts as given.
        const bool takesMean = saved.intensity > 0 && m_options.intensity == usualIntensity / unit.squareMetres;
        const double intensity = takesMean ? saved.intensity : m_options.intensity;
        if (intensity <= 0)
            refuse("The mean INTENSITY must be above zero.");
        progress.inform(
            say("The mean is {}, from {}.", densityInWords(intensity, unit), takesMean ? "MODEL" : "INTENSITY"));
        if (!saved.trend.empty())
            progress.warn(say("The covariates or strata of the MODEL are left out, so the points vary less than the "
                              "real ones. Save one without them."));
        if (saved.latent && saved.latent->hasBarriers)
            progress.warn(say("The MODEL was fitted with barriers, but here its clusters cross them."));
        return {saved.model, saved.dispersion, saved.latent, intensity, saved.plotExposure};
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
        run.expectFeatures("OUTPUT",
                           layoutOf(compat::WkbType::Point, toLayer.crs(),
                                    m_model ? QStringList("count") : QStringList(), {"id", compat::integerField}),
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
        Simulation simulation = m_model ? simulateFitted(window, processOf(*m_model, unit, run.progress()), m_seed,
                                                         grid, run.progress(0.05, 0.4))
                                        : simulate(window, m_options, m_seed, grid, run.progress(0.05, 0.4));
        run.progress().inform(say("{} points on {} km².", simulation.points.size(), window.area() / 1e6));
        if (grid) {
            const Raster area = coverage(window, *grid, run.progress());
            simulation.intensity.assign(
                [&](Index cell) { return area[cell] > 0 ? simulation.intensity[cell] : noData; });
            run.write({"OUTPUT_INTENSITY", simulation.intensity, densityLegend(simulation.intensity, unit, {})},
                      run.progress(0.4, 0.5));
        }
        const auto feature = [&](Index k) {
            return featureOf(toLayer.point(simulation.points[k]),
                             std::vector(m_model ? 1 : 0, simulation.points[k].count),
                             QgsAttributes() << static_cast<int>(k + 1));
        };
        run.write("OUTPUT", {length(simulation.points), feature}, run.progress(0.5, 1));
        run.result("COUNT", static_cast<int>(simulation.points.size()));
    }

    VectorInput m_window;
    QgsCoordinateTransformContext m_transforms;
    ProcessOptions m_options;
    std::optional<ModelFile> m_model;
    std::uint64_t m_seed = 0;
    double m_cellSize = 0;
};

} // namespace

QgsProcessingAlgorithm *makeSimulate() { return new Simulate; }

} // namespace ppkrige
