# What the examples' `run` scripts share. Each of them takes:
#
#   run [--fault] [--dump] [OPTION...]
#
# --fault makes the controller break a rule, and --dump also writes a trace for `vpanel check`. In a simulator,
# any other option goes to the panel, such as --window. All files go to ./vpanel-example-NAME.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

# An installed example finds the copy of vpanel that it came with.
for folder in "$here"/../../../../../lib{,64,/*}/pkgconfig; do
    [[ ! -e $folder/vpanel.pc ]] || export PKG_CONFIG_PATH=$folder${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
done
if ! pkg-config --exists vpanel; then
    echo "vpanel is not installed, or PKG_CONFIG_PATH does not lead to it. See install.md." >&2
    exit 2
fi

# One of the folders that vpanel.pc names.
vpanel_folder() {
    realpath -m "$(pkg-config --variable="$1" vpanel | sed 's/\\\(.\)/\1/g')"
}

fault=0
dump=0
for word in "$@"; do
    case $word in
    --fault) fault=1 ;;
    --dump) dump=1 ;;
    *) export VPANEL_OPTIONS="${VPANEL_OPTIONS:-} '${word//\'/\'\"\'\"\'}'" ;;
    esac
done

mkdir -p "vpanel-example-${here##*/}"
cd "vpanel-example-${here##*/}"
