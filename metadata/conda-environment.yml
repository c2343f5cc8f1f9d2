# What `tools/release conda` builds with.
channels:
  - conda-forge
dependencies:
  - qgis
  - cxx-compiler
  - cmake
  - ninja
  - ccache
  - eigen
  - fftw
  - gtest
  - gmock
  - libboost-devel
  - nanoflann
  - uchardet
  - mkdocs
  - sel(osx): llvm-openmp
  - sel(linux): libgl-devel
