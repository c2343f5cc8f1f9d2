#include "files.h"
#include "provider/framework/arguments.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

namespace ppkrige::test {

TEST(Arguments, KnowOnlyTheNamesThatWereDeclared)
{
    const QgsProcessingAlgorithm &simulation = *QgsApplication::processingRegistry()->algorithmById("ppkrige:simulate");
    const QVariantMap values{{"SCALE", 7}, {"FOLDS", 3}};
    QgsProcessingContext context;
    ProtectedInputs inputs;
    Presentation presentation;
    const Arguments arguments(simulation, values, context, inputs, presentation);
    EXPECT_EQ(arguments.real("SCALE"), 7);
    for (const char *name : {"SCALES", "scale", "FOLDS"}) {
        EXPECT_THROW(arguments.real(name), std::logic_error);
        EXPECT_THROW(arguments.given(name), std::logic_error);
        EXPECT_THROW(arguments.features(name), std::logic_error);
    }
}

TEST(Arguments, IgnoreAUsersUnknownKeys)
{
    const Outcome outcome = run("simulate", with(plainSurvey(), {{"REGION", "nowhere"}, {"OUTPUT", "memory:"}}));
    EXPECT_EQ(outcome.error + outcome.warnings, "");
    EXPECT_GT(outcome.number("COUNT"), 400);
}

TEST(ProtectedInputs, KnowATableOnAServer)
{
    ProtectedInputs inputs;
    inputs.add("ZONES", locationOf("postgres", R"(dbname='field' key='id' table="public"."zones" (geom))"));
    EXPECT_THROW(inputs.requireNotTable(R"(postgres://dbname='field' table="zones" (geom))"), InputError);
    EXPECT_NO_THROW(inputs.requireNotTable(R"(postgres://dbname='field' table="totals" (geom))"));
    EXPECT_NO_THROW(inputs.requireNotTable("memory:"));
}

} // namespace ppkrige::test
