#include "../../framework/algorithm.h"
#include "../../framework/survey_parameters.h"
#include "core/support/ranges.h"
#include "network_report.h"

namespace ppkrige {
namespace {

class AlongLines : public Algorithm {
public:
    AlongLines()
        : Algorithm({"alonglines", tr("Map along streets or rivers"), Group::Maps,
                     tr("Maps points that lie on streets or rivers, per km, and ranks the worst stretches."),
                     tr("network,street,road,river,stream,crash,accident,collision,roadkill,black spot"),
                     makeAlongLines, "barriers"})
    {
    }

private:
    void declare(Form &form) const override
    {
        form.features({"INPUT", tr("Points"),
                       tr("The crashes, carcasses or fish that were found: a layer, or a table of coordinates.")},
                      Form::Shapes::Any);
        form.features(
            {"NETWORK", tr("Network"),
             tr("All the lines on which they could have been, also those where none was. Lines join where one "
                "ends on another, or where they share a vertex.")},
            Form::Shapes::Lines);
        form.field({"COUNT_FIELD", tr("Count field"), tr("The number of individuals that each point stands for.")})
            .optional();
        form.field({"EFFORT_FIELD", tr("Effort field"),
                    tr("A field of the lines with visits, years or traffic. Densities are then per unit of it. A line "
                       "with zero was not searched, and is predicted from the others.")},
                   "NETWORK")
            .optional();
        form.real({"SNAP_DISTANCE", tr("Furthest from a line (metres)"),
                   tr("A point goes to the nearest line. One that is further away is left out.")},
                  50)
            .optional();
        form.real({"THRESHOLD", tr("Threshold (per km)"),
                   tr("The density that makes a stretch a bad one. Leave it empty for twice the mean.")})
            .optional();
        declareQuantity(form);
        form.real({"PIECE_LENGTH", tr("Longest piece (metres)"),
                   tr("Leave it empty for 25 m, or what suits the size of the network and the number of points.")})
            .optional()
            .advanced();
        declareConfidence(form, tr("How often the lower and upper limits should hold a piece's true density."))
            .optional()
            .advanced();
        declareTable(form);
        declareUncounted(form);
        form.featureOutput(
            {"OUTPUT", tr("Density along lines"),
             tr("The lines in pieces, with their own fields and observed, density (per km), lower, upper, "
                "probability (of exceeding the threshold) and rank (1 is the densest).")},
            Form::Shapes::Lines);
        form.report();
        form.numberResult("THRESHOLD", tr("Threshold (per km)"));
        form.numberResult("PARTS", tr("Separate parts of the network"));
        form.textResult("VERDICT", tr("Verdict"));
    }

    void read(const Arguments &arguments) override
    {
        m_inputs.found = arguments.findings("INPUT");
        m_inputs.countField = readCountField(arguments);
        m_inputs.transforms = arguments.transforms();
        readTable(arguments, m_inputs);
        m_network = arguments.searches("NETWORK");
        m_effortField = arguments.text("EFFORT_FIELD").trimmed();
        // Points that were snapped to the lines are still off them by rounding.
        m_snapDistance = std::max(arguments.real("SNAP_DISTANCE"), 0.01);
        m_pieceLength = arguments.real("PIECE_LENGTH");
        m_options.confidence = readConfidence(arguments);
        if (arguments.given("THRESHOLD"))
            m_options.threshold = arguments.real("THRESHOLD") / kilometre;
        if (m_options.threshold == 0.0)
            refuse("The THRESHOLD must be above zero, or every line would exceed it. Leave it out for twice the mean.");
    }

    void compute(Run &run) override
    {
        run.progress().begin(say("Reading the network"));
        const NetworkLayer layer(m_network, m_effortField, run.progress(0, 0.05));
        FoundPoints found = readPoints(m_inputs, layer.footprint(), run.progress(0.05, 0.1));
        Footprint ofPoints = footprintOf(m_inputs.found, found);
        ofPoints.anchors = false;
        const Site site{
            Plane({layer.footprint(), ofPoints}, m_inputs.transforms, run.progress(), Plane::Measures::LengthsToo), {}};
        const PointPattern points = placePoints(std::move(found.points), ofPoints, site, run.progress());
        const ToLayerCrs toLayer(site.plane, m_network.crs);
        const Network network(layer.linesIn(site.plane, run.progress()), m_pieceLength, length(points), run.progress());
        const std::vector<Network::Piece> &pieces = network.pieces();
        QgsFields ours = realFields({"observed", "density", "lower", "upper", "probability"});
        ours.append({"rank", compat::integerField});
        run.expectFeatures(
            "OUTPUT",
            {withOurFields(layer.fields(), ours), layer.fields().size(), compat::WkbType::LineString, toLayer.crs()},
            {toLayer.line(pieces.front().path)}, run.progress());

        const NetworkMap map = mapNetwork(network, network.tally(points, m_snapDistance, run.progress()), m_options,
                                          run.progress(0.15, 0.8));
        const AreaUnit unit{tr("km"), kilometre, !m_effortField.isEmpty()};
        const NetworkFindings findings{layer, network, map, hotStretchesOf(network, map), m_options.confidence};
        const std::vector<double> densities = mapped(map.estimates, &NetworkMap::Estimate::intensity);
        const Legend legend =
            lineLegend(map.mean, *std::max_element(densities.begin(), densities.end()), unit, run.presentation());
        const QString verdict = verdictOn(run.reportContext(unit), findings);
        run.writeReport([&] { return networkReport(run.reportContext(unit), findings, legend, toLayer); });
        const auto feature = [&](Index k) {
            const NetworkMap::Estimate &own = map.estimates[k];
            QgsFeature piece = featureOf(toLayer.line(pieces[k].path),
                                         {own.observed, own.intensity * kilometre, own.lower * kilometre,
                                          own.upper * kilometre, own.probability},
                                         layer.attributesOf(pieces[k].line));
            piece.setAttributes(piece.attributes() << static_cast<int>(own.rank));
            return piece;
        };
        run.write("OUTPUT", {length(pieces), feature}, run.progress(0.85, 1),
                  lineStyle("density", legend, run.presentation().quantity));

        run.giveVerdict(verdict);
        run.result("THRESHOLD", map.threshold * kilometre);
        run.result("PARTS", static_cast<int>(network.parts()));
    }

    static constexpr double kilometre = 1000;

    SurveyInputs m_inputs;
    VectorInput m_network;
    QString m_effortField;
    double m_snapDistance = 0;
    double m_pieceLength = 0;
    NetworkOptions m_options;
};

} // namespace

QgsProcessingAlgorithm *makeAlongLines() { return new AlongLines; }

} // namespace ppkrige
