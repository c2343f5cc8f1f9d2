# The plugin's folder, as QGIS wants it: the Python loader, its metadata and our library.
set(folder ${PROJECT_BINARY_DIR}/plugins/ppkrige)

add_library(ppkrige_plugin MODULE entry.cpp)
target_link_libraries(ppkrige_plugin PRIVATE ppkrige_provider)
set_target_properties(ppkrige_plugin PROPERTIES
    PREFIX ""
    OUTPUT_NAME ppkrige_provider
    SUFFIX ${CMAKE_SHARED_LIBRARY_SUFFIX}
    LIBRARY_OUTPUT_DIRECTORY $<1:${folder}/lib>
    INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)

function(copy_into target)
    foreach(file IN LISTS ARGN)
        cmake_path(GET file FILENAME name)
        configure_file(${file} ${target}/${name} COPYONLY)
    endforeach()
endfunction()

set(files __init__.py library.py loader.py ../LICENSE ../metadata/copyright)
copy_into(${folder} ${files})
configure_file(../metadata/metadata.txt ${folder}/metadata.txt @ONLY)
configure_file(../metadata/icons/ppkrige.svg ${folder}/icon.svg COPYONLY)

file(GLOB examples CONFIGURE_DEPENDS LIST_DIRECTORIES false ../examples/*)
list(FILTER examples EXCLUDE REGEX "(-wal|-shm|\\.aux\\.xml)$")
copy_into(${folder}/examples ${examples})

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

set(destination ${PPKRIGE_PLUGINS_FOLDER}/ppkrige)
install(TARGETS ppkrige_plugin RUNTIME_DEPENDENCY_SET needed DESTINATION ${destination}/lib COMPONENT plugin)
install(FILES ${files} ${folder}/metadata.txt ${folder}/icon.svg DESTINATION ${destination} COMPONENT plugin)
install(DIRECTORY ${folder}/examples ${folder}/manual DESTINATION ${destination} COMPONENT plugin OPTIONAL)
# For the ZIP alone: FFTW, uchardet and OpenMP's runtime, which QGIS does not bring.
install(RUNTIME_DEPENDENCY_SET needed DESTINATION ${destination}/lib COMPONENT libraries EXCLUDE_FROM_ALL
    PRE_INCLUDE_REGEXES "(^|/)(lib)?(fftw3|uchardet|gomp|omp|vcomp)" PRE_EXCLUDE_REGEXES ".")

set(tiles ${PROJECT_SOURCE_DIR}/tools/ppkrige-tiles)
install(PROGRAMS ${tiles} TYPE BIN COMPONENT scripts)
find_program(HELP2MAN help2man)
if(HELP2MAN AND UNIX)
    add_custom_command(OUTPUT ppkrige-tiles.1 DEPENDS ${tiles} VERBATIM
        COMMAND ${HELP2MAN} --no-info --version-string ${PROJECT_VERSION} --source "ppkrige ${PROJECT_VERSION}"
            --name "make a density map of located points as tiles" --output ppkrige-tiles.1 ${tiles})
    add_custom_target(manual_page ALL DEPENDS ppkrige-tiles.1)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ppkrige-tiles.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
        COMPONENT scripts)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    include(DebianPackage)
endif()
