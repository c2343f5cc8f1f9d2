#include "../../crs/to_layer_crs.h"
#include "../../framework/algorithm.h"
#include "../../framework/free_memory.h"
#include "../../framework/model_parameters.h"
#include "../../framework/survey_parameters.h"
#include "core/survey/coverage.h"
#include "core/survey/grid_size.h"
#include "mesh_report.h"

namespace ppkrige {
namespace {

FeatureLayout layoutOfCells(const ToLayerCrs &toLayer)
{
    FeatureLayout layout;
    layout.fields = realFields({"count", "area", "intensity"});
    layout.type = compat::WkbType::Polygon;
    layout.crs = toLayer.crs();
    return layout;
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
        m_model = ModelChoice::ofSavedModel(arguments);
        m_unit = UnitChoice(arguments);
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
        run.expectFeatures("OUTPUT", layoutOfCells(toLayer), {toLayer.square(data.bounds)}, run.progress());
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
        const AreaUnit unit = m_unit.resolve(data.plane.metresPerUnit(), mesh.cellSize);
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
    UnitChoice m_unit;
    MeshOptions m_options;
    bool m_usesModel = false;
};

} // namespace

QgsProcessingAlgorithm *makeOptimalMesh() { return new OptimalMesh; }

} // namespace ppkrige
