find_path(UCHARDET_INCLUDE_DIR uchardet.h PATH_SUFFIXES uchardet REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
join_sources(sources)

set(metadata ${PROJECT_SOURCE_DIR}/metadata)
file(GLOB resources RELATIVE ${metadata} CONFIGURE_DEPENDS ${metadata}/icons/*.svg ${metadata}/help/*.txt)
list(TRANSFORM resources REPLACE ".+" "<file alias=\"\\0\">${metadata}/\\0</file>")
list(JOIN resources "\n" resources)
file(CONFIGURE OUTPUT resources.qrc CONTENT "<RCC><qresource prefix=\"/ppkrige\">${resources}</qresource></RCC>")

# Objects, not an archive, so that the linker keeps the icons and help texts, which nothing refers to by name.
add_library(ppkrige_provider OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/resources.qrc)
set_target_properties(ppkrige_provider PROPERTIES AUTORCC ON)
target_link_libraries(ppkrige_provider PUBLIC ppkrige::core QGIS::core GDAL::GDAL ${UCHARDET_LIBRARY})
target_include_directories(ppkrige_provider SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_compile_definitions(ppkrige_provider PUBLIC PPKRIGE_VERSION="${PROJECT_VERSION}")
if(QGIS_QT_MAJOR EQUAL 6)
    target_compile_features(ppkrige_provider PUBLIC cxx_std_20)
endif()
