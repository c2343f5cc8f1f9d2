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

# The public headers are those that ppkrige.h leads to. The others can change at any time.
set(pending ${CMAKE_CURRENT_SOURCE_DIR}/ppkrige.h)
while(pending)
    list(POP_FRONT pending header)
    if(header IN_LIST public_headers)
        continue()
    endif()
    list(APPEND public_headers ${header})
    cmake_path(GET header PARENT_PATH folder)
    file(RELATIVE_PATH subject ${CMAKE_CURRENT_SOURCE_DIR} ${folder})
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ppkrige/${subject} COMPONENT core)
    file(STRINGS ${header} includes REGEX "^#include \"")
    foreach(line IN LISTS includes)
        string(REGEX REPLACE "#include \"(.+)\"" "\\1" included "${line}")
        cmake_path(ABSOLUTE_PATH included BASE_DIRECTORY ${folder} NORMALIZE)
        list(APPEND pending ${included})
    endforeach()
endwhile()
