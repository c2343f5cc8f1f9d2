cmake_minimum_required(VERSION 3.22)
project(ppkrige VERSION 1.2.0 LANGUAGES CXX)

option(PPKRIGE_PLUGIN "Build the QGIS plugin; without it, neither Qt nor QGIS is needed" ON)
option(PPKRIGE_TESTS "Build the tests" OFF)
option(PPKRIGE_WERROR "Treat compiler warnings as errors" OFF)
option(PPKRIGE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
set(PPKRIGE_PLUGINS_FOLDER share/qgis/python/plugins CACHE STRING "Where the plugin is installed, within the prefix")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD)
    set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MSVC)
    # The standard's parser of lambdas and its value of __cplusplus, and room for Eigen's and Boost's templates.
    add_compile_options(/utf-8 /permissive- /Zc:lambda /Zc:__cplusplus /bigobj)
else()
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${PPKRIGE_WERROR}>:-Werror>)
    # Nothing reads errno or traps, and allowing for them keeps loops with a root or a choice from being vectorised.
    add_compile_options(-fno-math-errno -fno-trapping-math)
    # A loop that calls log, or is sanitized, stays as it is, and Clang would warn of that.
    add_compile_options($<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
endif()
if(WIN32)
    # QGIS's headers use M_PI.
    add_compile_definitions(NOMINMAX _USE_MATH_DEFINES)
    # OSGeo4W's desktop loads an old C++ runtime, under which a mutex that was made at compile time crashes.
    add_compile_definitions(_DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR)
endif()
if(PPKRIGE_SANITIZE)
    set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    # The address sanitizer sees the accesses that these three foretell, and they take a third of the time.
    list(APPEND sanitizers -fno-sanitize=null,object-size,pointer-overflow)
    add_compile_options(${sanitizers} -D_GLIBCXX_ASSERTIONS)
    add_link_options(${sanitizers})
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(JoinSources)

add_subdirectory(core)
if(PPKRIGE_PLUGIN)
    find_package(QGIS 3.22 REQUIRED)
    find_package(GDAL REQUIRED)
    add_subdirectory(provider)
    add_subdirectory(plugin)
endif()
if(PPKRIGE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
