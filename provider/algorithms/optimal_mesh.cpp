#include "core/mesh/optimal_mesh.h"
#include "../crs/to_layer_crs.h"
#include "../framework/algorithm.h"
#include "../framework/model_parameters.h"
#include "../framework/survey_parameters.h"
#include "../messages.h"
#include "../report/chart.h"
#include "../report/map_figure.h"
#include "../report/page.h"
#include "../report/sections.h"
#include "core/support/ranges.h"
#include "core/survey/grid_size.h"

#include <cmath>

namespace ppkrige {
namespace {

QByteArray meshReport(const ReportContext &context, const Survey &survey, const Mesh &mesh)
{
    const Grid grid = Grid::over(survey.window.bounds(), mesh.cellSize);
    Page page = pageFor(context, tr("Optimal mesh for {}", context.presentation.title()),
                        tr("For a grid of plain counts, use cells of {} m, which gives {} columns and {} rows.",
                           mesh.cellSize, grid.cols, grid.rows));
    page.paragraph(tr("\"Density map\" makes such a grid with the method \"Count over area\". The other maps "
                      "smooth by themselves and do better on finer cells, so leave their cell size empty."));

    const std::vector<double> roots =
        mapped(mesh.error.y, [&](double y) { return std::sqrt(y) * context.unit.squareMetres; });
    Chart error(tr("Cell size (m)"), tr("Root mean squared error ({})", context.unit.label()));
    error.add(Chart::Mark::Line, {}, dataColour, mesh.error.x, roots);
    error.add(Chart::Mark::Dots, tr("Chosen"), modelColour, {mesh.cellSize}, {roots[roots.size() / 2]});
    page.figure(error.svg(), tr("The error of each cell's count over its area. Small cells hold too few points, and "
                                "large ones blur the pattern."));

    if (!mesh.pilot.empty()) {
        page.heading(tr("The first map"));
        page.figure(mapFigure(mesh.pilot, densityLegend(mesh.pilot, context.unit, context.presentation), survey.window,
                              survey.points),
                    tr("A rough first map (the pilot). The steeper it is, the smaller the cells should be."));
    }
    if (!mesh.criterion.x.empty()) {
        Chart criterion(tr("Bandwidth (m)"), tr("Diggle's criterion"));
        criterion.add(Chart::Mark::Line, {}, dataColour, mesh.criterion.x, mesh.criterion.y);
        const double lowest = *std::min_element(mesh.criterion.y.begin(), mesh.criterion.y.end());
        const double cap = std::max(1.0, 2 * std::abs(lowest));
        criterion.add(Chart::Mark::Dashes, tr("Chosen"), modelColour, {mesh.bandwidth, mesh.bandwidth}, {lowest, cap});
        criterion.capAt(cap);
        page.figure(criterion.svg(), tr("The kernel's mean squared error, up to a constant. Lower is better."));
    }
    return finished(page, context);
}

class OptimalMesh : public Algorithm {
public:
    OptimalMesh()
        : Algorithm({"optimalmesh", tr("Optimal mesh (cell size)"), Group::Checks,
                     tr("Finds the cell size at which plain counts per cell best show the pattern."),
                     tr("grid,resolution,pixel size,bandwidth,diggle"), makeOptimalMesh, "checking"})
    {
    }

private:
    void declare(Form &form) const override
    {
        declareFindings(form, Findings::Points);
        form.choice({"METHOD", tr("Method"),
                     tr("The best size depends on how steeply the density changes, which is read from a rough first "
                        "map (the pilot) or from the fitted model. The kernel suits most surveys.")},
                    {tr("Gaussian kernel"), tr("Nearest neighbours"), tr("Counts"), tr("Model")})
            .advanced();
        declareAreaUnit(form);
        declareSavedModel(form);
        form.whole({"GRID_SIZE", tr("Pilot's grid size"), tr("The pilot estimate's cells along the longer side.")}, 200,
                   2, 100000)
            .advanced();
        form.real({"BANDWIDTH", tr("Bandwidth (metres)"),
                   tr("The kernel's standard deviation. Leave it empty for Diggle's.")})
            .optional()
            .advanced();
        form.whole({"NEIGHBOURS", tr("Neighbours"), tr("Leave it empty for the root of the number of points.")}, {}, 0,
                   1000000)
            .optional()
            .advanced();
        declareRasters(form);
        form.featureOutput(
                {"OUTPUT", tr("Mesh"),
                 tr("The cells that hold surveyed ground, each with its count, surveyed area in m², and intensity.")},
                Form::Shapes::Polygons)
            .optional();
        form.rasterOutput(
                {"OUTPUT_PILOT", tr("Pilot intensity"),
                 tr("The pilot estimate, without edge correction. With the model method, that of the kernel.")})
            .optional();
        form.report();
        form.numberResult("CELL_SIZE", tr("Cell size (metres)"));
        form.numberResult("CELL_AREA", tr("Cell area (square metres)"));
        form.numberResult("COLUMNS", tr("Columns"));
        form.numberResult("ROWS", tr("Rows"));
        form.numberResult("BANDWIDTH", tr("Bandwidth (metres)"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs = surveyInputs(arguments, Findings::Points);
        m_model = ModelChoice(arguments, m_inputs);
        m_options.method = static_cast<MeshMethod>(arguments.choice("METHOD"));
        m_options.gridSize = arguments.whole("GRID_SIZE");
        m_options.bandwidth = arguments.real("BANDWIDTH");
        m_options.neighbours = arguments.whole("NEIGHBOURS");
        m_usesModel = arguments.given("MODEL") || arguments.given("COVARIATES") || arguments.given("CATEGORIES");
    }

    void compute(Run &run) override
    {
        SurveyData data = readSurvey(m_inputs, {}, run.progress(0, 0.2));
        const ToLayerCrs toLayer(data.plane, data.inputCrs);
        run.expectFeatures("OUTPUT", layoutOf(compat::WkbType::Polygon, toLayer.crs(), {"count", "area", "intensity"}),
                           {toLayer.square(data.bounds)}, run.progress());
        run.expectRasters(data.plane, data.bounds);
        m_options.memory = freeMemory();
        if (m_options.method == MeshMethod::Model) {
            const SurveyModel fitted = fitSurvey(
                data.survey, m_model.optionsFor(data.survey, data.plane, run.progress()), run.progress(0.2, 0.5));
            m_options.model = fitted.model;
            m_options.dispersion = fitted.dispersion;
        } else if (m_usesModel) {
            run.progress().warn(say("Only the model method uses a saved model or covariates, so they are ignored."));
        }
        if (data.survey.hasEffort())
            run.progress().inform(say("The mesh and its intensities are of the points as found, whatever the effort."));
        Mesh mesh = optimalMesh(data.survey, m_options, run.progress(0.5, 0.8));
        const AreaUnit unit = areaUnit(data.plane, mesh.cellSize);
        run.writeReport([&] { return meshReport(run.reportContext(m_inputs, unit), data.survey, mesh); });
        if (mesh.pilot.empty() && run.wants("OUTPUT_PILOT")) {
            m_options.method = MeshMethod::Kernel;
            mesh.pilot = optimalMesh(data.survey, m_options, run.progress().silent()).pilot;
        }
        run.write({"OUTPUT_PILOT", mesh.pilot, densityLegend(mesh.pilot, unit, {})}, run.progress(0.8, 0.85));
        const Grid grid = Grid::over(data.bounds, mesh.cellSize);
        if (run.wants("OUTPUT"))
            writeCells(run, data.survey, toLayer, grid, unit);
        run.result("CELL_SIZE", mesh.cellSize);
        run.result("CELL_AREA", grid.cellArea());
        run.result("COLUMNS", static_cast<int>(grid.cols));
        run.result("ROWS", static_cast<int>(grid.rows));
        run.result("BANDWIDTH", mesh.bandwidth);
    }

    static void writeCells(Run &run, const Survey &survey, const ToLayerCrs &toLayer, const Grid &grid,
                           const AreaUnit &unit)
    {
        requireAffordable(grid, 32, freeMemory());
        const Observations binned = bin(survey, grid, {}, run.progress());
        const Raster &area = binned.exposure.cells;
        std::vector<Index> cells;
        std::vector<double> densities;
        for (Index cell = 0; cell < area.size(); ++cell)
            if (area[cell] > 0) {
                cells.push_back(cell);
                densities.push_back(binned.counts[cell] / area[cell]);
            }
        const auto feature = [&](Index k) {
            const Index cell = cells[k];
            const Box square = grid.part({cell / grid.cols, cell % grid.cols, 1, 1}).bounds();
            return featureOf(toLayer.square(square),
                             {binned.counts[cell], area[cell], densities[k] * unit.squareMetres});
        };
        run.write("OUTPUT", {length(cells), feature}, run.progress(0.85, 1),
                  classedStyle("intensity", classLegend(densities, unit, {})));
    }

    SurveyInputs m_inputs;
    ModelChoice m_model;
    MeshOptions m_options;
    bool m_usesModel = false;
};

} // namespace

QgsProcessingAlgorithm *makeOptimalMesh() { return new OptimalMesh; }

} // namespace ppkrige
