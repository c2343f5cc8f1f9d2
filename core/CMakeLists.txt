find_package(Eigen3 REQUIRED NO_MODULE)
# Eigen 5 would turn down a request for 3.4.
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "ppkrige needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
find_package(nanoflann REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_path(FFTW_INCLUDE_DIR fftw3.h REQUIRED)
find_library(FFTW_LIBRARY NAMES fftw3 libfftw3-3 REQUIRED)
# For the planner's lock alone. Where there is no such library, FFTW has it built in.
find_library(FFTW_THREADS_LIBRARY NAMES fftw3_threads fftw3 libfftw3-3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
join_sources(sources)

# Geometry relies on a·b − b·a being zero, and a seed on exact products. A fused multiply-add, as on ARM, spoils both.
set(geometry ${sources})
list(FILTER geometry INCLUDE REGEX "/core/(survey|simulation|distance)/[a-z0-9_/]+\\.cpp$")
set_property(SOURCE ${geometry} APPEND PROPERTY COMPILE_OPTIONS $<$<NOT:$<BOOL:${MSVC}>>:-ffp-contract=off>)

if(PPKRIGE_SANITIZE)
    # Nearly all of the tests' time is spent in these, and unrolled their loops have half as much to check.
    set(hot ${sources})
    list(FILTER hot INCLUDE REGEX "/core/(kriging|loggaussian)/[a-z0-9_/]+\\.cpp$")
    set_property(SOURCE ${hot} APPEND PROPERTY COMPILE_OPTIONS -O3)
endif()

# Static, so that the plugin is one file with no search path to set.
add_library(ppkrige_core STATIC ${sources})
add_library(ppkrige::core ALIAS ppkrige_core)
target_compile_features(ppkrige_core PUBLIC cxx_std_17)
target_include_directories(ppkrige_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_include_directories(ppkrige_core PRIVATE ${FFTW_INCLUDE_DIR})
# Our own loops use the threads; Eigen's would nest inside them.
target_compile_definitions(ppkrige_core PRIVATE EIGEN_DONT_PARALLELIZE)
target_link_libraries(ppkrige_core PRIVATE
    OpenMP::OpenMP_CXX
    $<BUILD_INTERFACE:${FFTW_THREADS_LIBRARY}>
    $<BUILD_INTERFACE:${FFTW_LIBRARY}>
    $<BUILD_INTERFACE:Eigen3::Eigen>
    $<BUILD_INTERFACE:Boost::headers>
    $<BUILD_INTERFACE:nanoflann::nanoflann>)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ppkrige)
set_target_properties(ppkrige_core PROPERTIES EXPORT_NAME core)
write_basic_package_version_file(ppkrigeConfigVersion.cmake COMPATIBILITY SameMajorVersion)

install(TARGETS ppkrige_core EXPORT targets COMPONENT core INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT targets NAMESPACE ppkrige:: FILE ppkrigeTargets.cmake DESTINATION ${package_folder} COMPONENT core)
install(FILES ../cmake/ppkrigeConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/ppkrigeConfigVersion.cmake
    DESTINATION ${package_folder} COMPONENT core)

# What is listed here is promised for good, so only a feature's front door joins. The rest can change at any time.
set(public_headers
    comparison/area_contrast.h comparison/noise.h comparison/pairing.h comparison/ratio_map.h comparison/ratio_model.h
    correlation/families.h correlation/fit.h correlation/model.h correlation/pair_correlation.h
    distance/abundance.h distance/conventional.h distance/detection/detection_fit.h
    distance/detection/detection_function.h distance/distance_survey.h distance/transects.h
    fitting/survey_model.h
    hotspots/hotspots.h
    kriging/kernel.h kriging/kriging.h kriging/prior.h kriging/solver.h kriging/uncertainty.h
    loggaussian/latent_model.h
    mapping/correlation_table.h mapping/count_forecast.h mapping/ground.h mapping/intensity_map.h mapping/survey_model.h
    mesh/bandwidth.h mesh/optimal_mesh.h
    observations/district_weights.h observations/observed.h
    ppkrige.h
    predictors/count_forecast.h predictors/map_request.h
    simulation/simulate.h
    support/errors.h support/numbers.h support/parallel.h support/progress.h
    survey/barriers.h survey/coverage.h survey/geometry.h survey/grid.h survey/hull.h survey/locator.h
    survey/observations.h
    survey/places.h survey/raster.h survey/rounding.h survey/summed_effort.h survey/survey.h survey/window.h
    totals/count_interval.h totals/zone_totals.h
    trend/ground.h trend/trend.h
    validation/cross_validation.h)
foreach(header IN LISTS public_headers)
    cmake_path(GET header PARENT_PATH subject)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ppkrige/${subject} COMPONENT core)
    # For programs that are built in this tree as if against the installed library.
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/ppkrige/${header} CONTENT "#include \"core/${header}\"\n")
endforeach()
