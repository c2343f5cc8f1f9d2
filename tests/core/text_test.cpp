#include "core/correlation/families.h"
#include "core/support/parallel.h"
#include "core/support/text.h"
#include "tests/support/fixtures.h"

#include <thread>

namespace ppkrige::test {

TEST(Text, KeepsTheZerosThatAreSignificant)
{
    for (const auto &[value, expected] : {std::pair{2.0, "2.0"},
                                          {14.4, "14"},
                                          {968.0, "970"},
                                          {9.96, "10"},
                                          {0.0996, "0.10"},
                                          {-0.00257, "-0.0026"},
                                          {1000.0, "1000"},
                                          {0.0, "0"}})
        EXPECT_EQ(toText(value, 2), expected);
}

TEST(Text, SpellsOutSmallNumbers)
{
    EXPECT_EQ(toText(3.90634e-5), "0.00003906");
    EXPECT_EQ(toText(-2e-7), "-0.0000002");
    EXPECT_EQ(toText(9.99999e-5), "0.0001");
}

TEST(Text, DescribesTheFlexibleModelByItsScales)
{
    EXPECT_EQ(MixtureModel({{1, 968}, {3, 30.2}, {2, 90.4}}).describe(),
              "Flexible, clustered at about 30, 90 and 970 m");
}

TEST(Text, IsTranslatedInTheCallersTasksAndNowhereElse)
{
    const Translation::Translator translator = [](const std::string &pattern) { return "de: " + pattern; };
    {
        const Translation translation(&translator);
        std::vector<std::string> said(64);
        forEachTask(length(said), {}, [&](Index k) {
            std::this_thread::yield();
            said[k] = text("{} m", 2);
        });
        EXPECT_THAT(said, ::testing::Each("de: 2 m"));
        std::thread([] { EXPECT_EQ(text("m"), "m"); }).join();
    }
    forEachTask(64, {}, [](Index) { EXPECT_EQ(text("m"), "m"); });
}

} // namespace ppkrige::test
