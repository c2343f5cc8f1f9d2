# shellcheck shell=bash
# shellcheck disable=SC2154  # common.sh sets $root and $cache
# The core's libraries for a toolchain in cmake/toolchains, from Debian's packages and their sources.

foreign=$cache/foreign

# A cross compiler must not look in /usr/include, so the libraries that are only headers get a copy elsewhere.
copy_headers() {
    [[ -e $foreign/headers/.complete ]] && return
    local boost
    boost=$(dpkg-query --search /usr/include/boost/version.hpp | cut -d: -f1)
    mkdir -p "$foreign/headers"
    dpkg-query --listfiles "$boost" libeigen3-dev libnanoflann-dev | grep '^/usr/' |
        tar --create --no-recursion --directory / --files-from <(cut -c2-) | tar --extract --directory "$foreign/headers"
    ln -sfn "$(dpkg-architecture --query DEB_HOST_MULTIARCH)/cmake" "$foreign/headers/usr/lib/cmake"
    touch "$foreign/headers/.complete"
}

# The system's own list of sources is left as it is.
fetch_fftw() {
    [[ -d $foreign/fftw ]] && return
    local work=$foreign/fetching mirror release
    rm -rf "$work"
    mkdir -p "$work/lists/partial"
    mirror=$(debian_mirror)
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main" >"$work/sources.list"
    local options=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o APT::Sandbox::User=root)
    (cd "$work" && apt-get "${options[@]}" update && apt-get "${options[@]}" source fftw3)
    mv "$work"/fftw3-*/ "$foreign/fftw"
    rm -rf "$work"
}

# install_for TOOLCHAIN SOURCE [CMAKE_OPTION...]
install_for() {
    local work=$foreign/building
    rm -rf "$work"
    cmake -S "$2" -B "$work" -G Ninja --toolchain "$root/cmake/toolchains/$1.cmake" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_INSTALL_PREFIX="$foreign/$1" -DCMAKE_INSTALL_LIBDIR=lib -Wno-dev "${@:3}" >/dev/null
    cmake --build "$work" --parallel "$(nproc)" --target install | tail -n 1
    rm -rf "$work"
}

# foreign_libraries TOOLCHAIN: puts them in $foreign/TOOLCHAIN and $foreign/headers/usr, once.
foreign_libraries() {
    install_packages dpkg-dev googletest
    copy_headers
    [[ -e $foreign/$1/.complete ]] && return
    install_for "$1" /usr/src/googletest
    # A C library suits either standard library, so Debian's own serves Clang.
    if [[ $1 != libcxx ]]; then
        fetch_fftw
        install_for "$1" "$foreign/fftw" -DBUILD_TESTS=OFF -DDISABLE_FORTRAN=ON -DENABLE_THREADS=ON \
            -DWITH_COMBINED_THREADS=ON -DCMAKE_C_FLAGS=-DWITH_OUR_MALLOC
    fi
    touch "$foreign/$1/.complete"
}
