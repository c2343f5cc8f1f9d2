# The plugin's folder, as QGIS wants it: the Python loader, its metadata and our library.
set(folder ${PROJECT_BINARY_DIR}/plugins/ppkrige)

add_library(ppkrige_plugin MODULE entry.cpp)
target_link_libraries(ppkrige_plugin PRIVATE ppkrige_provider)
set_target_properties(ppkrige_plugin PROPERTIES
    PREFIX ""
    OUTPUT_NAME ppkrige_provider
    SUFFIX ${CMAKE_SHARED_LIBRARY_SUFFIX}
    LIBRARY_OUTPUT_DIRECTORY $<1:${folder}>)

configure_file(__init__.py ${folder}/__init__.py COPYONLY)
configure_file(loader.py ${folder}/loader.py COPYONLY)
configure_file(../metadata/metadata.txt ${folder}/metadata.txt @ONLY)
configure_file(../metadata/icons/ppkrige.svg ${folder}/icon.svg COPYONLY)
configure_file(../LICENSE ${folder}/LICENSE COPYONLY)

file(GLOB examples CONFIGURE_DEPENDS LIST_DIRECTORIES false ../examples/*)
list(FILTER examples EXCLUDE REGEX "(-wal|-shm|\\.aux\\.xml)$")
file(MAKE_DIRECTORY ${folder}/examples)
foreach(example IN LISTS examples)
    configure_file(${example} ${folder}/examples/ COPYONLY)
endforeach()

find_program(MKDOCS mkdocs)
if(MKDOCS)
    file(GLOB_RECURSE pages CONFIGURE_DEPENDS ../docs/* ../metadata/manual/*)
    add_custom_command(OUTPUT ${folder}/manual/index.html DEPENDS ${pages}
        COMMAND ${MKDOCS} build --quiet --config-file ${PROJECT_SOURCE_DIR}/metadata/manual/mkdocs.yml
            --site-dir ${folder}/manual
        COMMAND ${CMAKE_COMMAND} -E rm -f ${folder}/manual/sitemap.xml ${folder}/manual/sitemap.xml.gz)
    add_custom_target(manual ALL DEPENDS ${folder}/manual/index.html)
else()
    message(WARNING "MkDocs was not found, so the plugin gets no manual and its dialogs no Help button.")
endif()

install(TARGETS ppkrige_plugin DESTINATION ${PPKRIGE_PLUGINS_FOLDER}/ppkrige COMPONENT plugin)
install(FILES ${folder}/__init__.py ${folder}/loader.py ${folder}/metadata.txt ${folder}/icon.svg ${folder}/LICENSE
    DESTINATION ${PPKRIGE_PLUGINS_FOLDER}/ppkrige COMPONENT plugin)
install(DIRECTORY ${folder}/examples ${folder}/manual DESTINATION ${PPKRIGE_PLUGINS_FOLDER}/ppkrige COMPONENT plugin
    OPTIONAL)
install(PROGRAMS ../tools/ppkrige-tiles TYPE BIN COMPONENT scripts)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ppkrige developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Density maps of point patterns by kriging, for QGIS")
set(CPACK_PACKAGE_DESCRIPTION "A Processing provider that maps located points, on surveyed ground and in its\ngaps, with errors and totals.")
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL plugin scripts)
set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_NAME qgis-plugin-ppkrige)
set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+qgis${QGIS_VERSION})
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, python3-qgis, python3")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gdal-bin, parallel")
include(CPack)
