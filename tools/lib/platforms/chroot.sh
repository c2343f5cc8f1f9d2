# shellcheck shell=bash
# shellcheck disable=SC2034  # the variables are for the scripts that source this file
# Fresh Debian systems in a folder, for trying what a user's machine would do. Needs root.

chroots=${PPKRIGE_CHROOTS:-/var/tmp/ppkrige-chroots}

# make_chroot RELEASE FOLDER: a minimal system from the mirror that this machine uses.
make_chroot() {
    local release=$1 folder=$2 mirror
    [[ -e $folder/.complete ]] && return
    mirror=$(debian_mirror)
    rm -rf --one-file-system "$folder"
    mkdir -p "$folder"
    mmdebstrap --variant=apt --include=ca-certificates "$release" "$folder" \
        "deb $mirror $release main" "deb-src $mirror $release main"
    touch "$folder/.complete"
}

# in_chroot FOLDER COMMAND...: the mounts live in a namespace of their own, so none outlasts the command.
in_chroot() {
    # shellcheck disable=SC2016  # expanded by the inner shell
    unshare --mount sh -c 'mount --rbind /proc "$1/proc" && mount --rbind /dev "$1/dev" && exec chroot "$@"' sh "$1" \
        env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "${@:2}"
}
