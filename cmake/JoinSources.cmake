# Most of a file's time goes on the headers of QGIS, Eigen or Boost, so files are compiled in batches that read those once.
# A batch keeps to one subject, such as core/distance with its subfolders, where names in unnamed namespaces must
# differ. CMake's own unity build would mix subjects, or leave out every file that has options of its own.

option(PPKRIGE_JOIN "Compile the files of a folder in batches. Off shows an #include that a file lacks." ON)
if(PPKRIGE_JOIN AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC takes an included source file for a header.
    set(options_of_batches -Wno-subobject-linkage)
endif()

# join_sources(VARIABLE): replaces its files by the batches, which keep the paths of their folders.
function(join_sources variable)
    if(NOT PPKRIGE_JOIN)
        return()
    endif()
    set(files_per_batch 24)
    # The compiler follows each ".." on the disk, where the build folder may be a link.
    file(REAL_PATH ${PROJECT_BINARY_DIR} real_build)
    foreach(source IN LISTS ${variable})
        cmake_path(GET source PARENT_PATH folder)
        file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
        string(REGEX MATCH "^[^/]+(/[^/]+)?" folder ${folder})
        list(LENGTH in_${folder} before)
        list(APPEND in_${folder} ${source})
        math(EXPR number "${before} / ${files_per_batch}")
        set(batch ${folder}/batch${number}.cpp)
        list(APPEND batches ${batch})
        # Relative, so that another checkout finds it in ccache.
        file(RELATIVE_PATH included ${real_build}/joined/${folder} ${source})
        string(APPEND text_of_${batch} "#include \"${included}\"\n")
    endforeach()
    list(REMOVE_DUPLICATES batches)
    foreach(batch IN LISTS batches)
        file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/joined/${batch} CONTENT "${text_of_${batch}}" @ONLY)
    endforeach()
    list(TRANSFORM batches PREPEND ${PROJECT_BINARY_DIR}/joined/)
    set_property(SOURCE ${batches} APPEND PROPERTY COMPILE_OPTIONS ${options_of_batches})
    set(${variable} ${batches} PARENT_SCOPE)
endfunction()
