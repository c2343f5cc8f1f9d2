# shellcheck shell=bash
# shellcheck disable=SC2034  # the variables are for the scripts that source this file
# What the scripts in tools/ share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${PPKRIGE_BUILD:-$root/build}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ppkrige
# Relative paths let another checkout use the same cache.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=true

# QGIS's and GDAL's Python modules belong to the system's Python, which may not be first on the PATH.
python=/usr/bin/python3

# install_packages NAME...: installs those of Debian's packages that are missing, through sudo if need be.
install_packages() {
    local name missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. These are needed: $*" >&2
        point_to_conda
        return
    fi
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
            "${missing[@]}" >&2 && return
    echo "Those packages could not be installed." >&2
    point_to_conda
    return 1
}

point_to_conda() {
    echo "To use the plugin without them, run tools/install-with-conda. It takes QGIS from conda-forge, without root." >&2
}

install_core_packages() {
    install_packages g++ cmake ninja-build ccache libeigen3-dev libfftw3-dev libboost-dev libnanoflann-dev "$@"
}

install_plugin_packages() {
    install_core_packages qgis libqgis-dev python3-qgis python3-gdal libgdal-dev gdal-bin qtbase5-dev libqt5svg5-dev \
        libuchardet-dev mkdocs help2man "$@"
}

# The mirror that this machine uses.
debian_mirror() {
    # shellcheck disable=SC2016  # $(REPO_URI) is apt's placeholder, not the shell's
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p | grep . || {
        echo "No Debian mirror is known to apt. Run apt-get update on a Debian system first." >&2
        return 1
    }
}

# from_conda_forge FOLDER ARGUMENT...: makes an environment there, once, for what Debian lacks.
from_conda_forge() {
    [[ -e $1/.complete ]] && return
    if ! command -v micromamba >/dev/null; then
        echo "This needs micromamba, to install from conda-forge. It is one file, and many systems have a package." >&2
        return 1
    fi
    micromamba create --quiet --yes --channel conda-forge --prefix "$@" >&2 && touch "$1/.complete"
}

# use_conda_qgis FOLDER [PACKAGE...]: activates an environment with QGIS and all that builds the plugin.
use_conda_qgis() {
    from_conda_forge "$1" --file "$root/metadata/conda-environment.yml" "${@:2}"
    # Activation sets the compilers and the paths of PROJ's and QGIS's data, and reads variables that are not set.
    set +u
    eval "$(micromamba shell activate --shell bash --prefix "$1")"
    set -u
    python=python
}

# [targets=NAMES] compile FOLDER [CMAKE_OPTION...]
compile() {
    cmake -S "$root" -B "$1" -G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "${@:2}" >/dev/null
    # shellcheck disable=SC2086  # the names are separate words
    cmake --build "$1" --parallel "$(getconf _NPROCESSORS_ONLN)" --target ${targets:-all}
}
