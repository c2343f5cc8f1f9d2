find_package(GTest REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED NO_MODULE)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
join_sources(sources)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC ppkrige::core GTest::gmock)

file(GLOB sources CONFIGURE_DEPENDS core/*_test.cpp)
join_sources(sources)
add_executable(core_tests ${sources} core/dense.cpp)
target_link_libraries(core_tests PRIVATE test_support Boost::headers Eigen3::Eigen GTest::gmock_main ${FFTW_LIBRARY})
target_compile_options(core_tests PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-fopenmp-simd>)
target_include_directories(core_tests PRIVATE ${FFTW_INCLUDE_DIR})
if(PPKRIGE_SANITIZE)
    # The tests' reference is not on trial, and sanitized it takes longer than all that is. Its copy of Eigen gets
    # another name, or the linker would hand the core these unchecked routines too.
    set_source_files_properties(core/dense.cpp PROPERTIES
        COMPILE_OPTIONS "-O2;-fno-sanitize=all" COMPILE_DEFINITIONS "NDEBUG;Eigen=UncheckedEigen")
endif()

set(PPKRIGE_TEST_SHARDS 1 CACHE STRING "Parts into which the core's tests are split, for ctest --parallel")
if(PPKRIGE_TEST_SHARDS EQUAL 1)
    add_test(NAME core COMMAND core_tests --gtest_brief=1)
else()
    math(EXPR last_shard "${PPKRIGE_TEST_SHARDS} - 1")
    foreach(shard RANGE ${last_shard})
        add_test(NAME core_${shard} COMMAND core_tests)
        set_tests_properties(core_${shard} PROPERTIES ENVIRONMENT
            "GTEST_TOTAL_SHARDS=${PPKRIGE_TEST_SHARDS};GTEST_SHARD_INDEX=${shard}")
    endforeach()
endif()
add_test(NAME plain_vectors COMMAND core_tests --gtest_brief=1 --gtest_filter=FastAlgebra.*)
set_tests_properties(plain_vectors PROPERTIES ENVIRONMENT PPKRIGE_PLAIN_VECTORS=1)

file(GLOB sources CONFIGURE_DEPENDS system/*.cpp ../provider/system/*.cpp)
add_executable(system_tests ${sources})
target_include_directories(system_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(system_tests PRIVATE GTest::gtest_main)
add_test(NAME system COMMAND system_tests --gtest_brief=1)

# Stands in for the provider's library where there is no QGIS, to try the loader.
add_library(stand_in MODULE portability/stand_in.cpp)
target_link_libraries(stand_in PRIVATE ppkrige::core)

if(PPKRIGE_PLUGIN)
    # One process for all, since starting QGIS takes longer than most of them.
    file(GLOB sources CONFIGURE_DEPENDS provider/*.cpp)
    join_sources(sources)
    add_executable(provider_tests ${sources})
    # They only drive the provider, and optimising them takes longer than running them.
    target_compile_options(provider_tests PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
    target_link_libraries(provider_tests PRIVATE test_support ppkrige_provider)
    target_compile_definitions(provider_tests PRIVATE PPKRIGE_QGIS_PREFIX="${QGIS_PREFIX}")
    if(CMAKE_SYSTEM_NAME STREQUAL Linux)
        set(locale ${CMAKE_CURRENT_BINARY_DIR}/locales/de_DE.UTF-8)
        add_custom_command(OUTPUT ${locale}/LC_NUMERIC
            COMMAND ${CMAKE_COMMAND} -E make_directory ${locale}
            COMMAND localedef -i de_DE -f UTF-8 ${locale})
        target_sources(provider_tests PRIVATE ${locale}/LC_NUMERIC)
        target_compile_definitions(provider_tests PRIVATE PPKRIGE_LOCALES="${CMAKE_CURRENT_BINARY_DIR}/locales")
    endif()
    add_test(NAME provider COMMAND provider_tests --gtest_brief=1)

    # QGIS's and GDAL's Python modules belong to the system's Python.
    find_program(SYSTEM_PYTHON python3 HINTS /usr/bin)
    add_test(NAME end_to_end COMMAND ${SYSTEM_PYTHON} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/end_to_end)
    # The longest suite starts first.
    set_tests_properties(end_to_end PROPERTIES COST 1000 ENVIRONMENT PPKRIGE_BUILD=${PROJECT_BINARY_DIR})
endif()

file(GLOB sources CONFIGURE_DEPENDS studies/*.cpp)
join_sources(sources)
add_executable(studies ${sources})
target_link_libraries(studies PRIVATE test_support)

find_package(benchmark QUIET)
if(benchmark_FOUND AND NOT PPKRIGE_SANITIZE)
    add_executable(core_benchmarks benchmarks/core_benchmarks.cpp)
    target_link_libraries(core_benchmarks PRIVATE test_support benchmark::benchmark)
endif()

# Built here only so that the linters see them; tests build them against the installed library.
add_library(programs OBJECT ../examples/core/main.cpp end_to_end/release-1.1/core-program/main.cpp
    end_to_end/release-1.2/core-program/main.cpp)
target_include_directories(programs PRIVATE ${PROJECT_BINARY_DIR}/include)
target_compile_options(programs PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
target_link_libraries(programs PRIVATE ppkrige::core GTest::gtest)
