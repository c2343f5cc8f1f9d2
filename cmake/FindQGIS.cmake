# Finds qgis_core, and the Qt that it was built with. Set QGIS_ROOT for a QGIS outside the system's folders.
# Defines QGIS::core, QGIS_VERSION, QGIS_PREFIX and QGIS_QT_MAJOR.

find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis Headers)
find_library(QGIS_CORE_LIBRARY qgis_core)

if(QGIS_INCLUDE_DIR AND QGIS_CORE_LIBRARY)
    file(STRINGS "${QGIS_INCLUDE_DIR}/qgsconfig.h" version_line REGEX "^#define _QGIS_VERSION " ENCODING UTF-8)
    string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${version_line}")
    string(REGEX REPLACE "/include(/qgis)?/?$" "" QGIS_PREFIX "${QGIS_INCLUDE_DIR}")

    # No header tells the Qt version, but the library names the Qt libraries that it links to. Windows's import library
    # does not, so there a QGIS 3 on Qt 6 needs QGIS_QT_MAJOR set.
    if(NOT QGIS_QT_MAJOR)
        file(STRINGS "${QGIS_CORE_LIBRARY}" qt_link REGEX "Qt[56]Core\\.|QtCore\\.framework" LIMIT_COUNT 1)
        if(qt_link MATCHES "Qt6|Versions/A" OR (NOT qt_link AND QGIS_VERSION VERSION_GREATER_EQUAL 4))
            set(major 6)
        else()
            set(major 5)
        endif()
        set(QGIS_QT_MAJOR ${major} CACHE STRING "The major version of the Qt that QGIS was built with")
    endif()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR VERSION_VAR QGIS_VERSION)

if(QGIS_FOUND AND NOT TARGET QGIS::core)
    set(qt_modules Core Gui Widgets Xml Network Svg)
    if(QGIS_QT_MAJOR EQUAL 6)
        list(APPEND qt_modules Core5Compat)
    endif()
    find_package(Qt${QGIS_QT_MAJOR} REQUIRED COMPONENTS ${qt_modules})
    list(TRANSFORM qt_modules PREPEND Qt${QGIS_QT_MAJOR}::)
    add_library(QGIS::core UNKNOWN IMPORTED)
    set_target_properties(QGIS::core PROPERTIES
        IMPORTED_LOCATION "${QGIS_CORE_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${QGIS_INCLUDE_DIR}"
        INTERFACE_LINK_LIBRARIES "${qt_modules}")
endif()
