find_path(UCHARDET_INCLUDE_DIR uchardet.h PATH_SUFFIXES uchardet REQUIRED)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
join_sources(sources)

# Objects, not an archive, so that the linker keeps the icons and help texts, which nothing refers to by name.
add_library(ppkrige_provider OBJECT ${sources} ${PROJECT_SOURCE_DIR}/metadata/resources.qrc)
set_target_properties(ppkrige_provider PROPERTIES AUTORCC ON)
target_link_libraries(ppkrige_provider PUBLIC ppkrige::core QGIS::core GDAL::GDAL ${UCHARDET_LIBRARY})
target_include_directories(ppkrige_provider SYSTEM PRIVATE ${UCHARDET_INCLUDE_DIR})
target_compile_definitions(ppkrige_provider PUBLIC PPKRIGE_VERSION="${PROJECT_VERSION}")
if(QGIS_QT_MAJOR EQUAL 6)
    target_compile_features(ppkrige_provider PUBLIC cxx_std_20)
endif()
