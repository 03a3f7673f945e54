# Helpers for the scripts that build the project. They set `root` to the checkout, then source this.
# shellcheck shell=sh
: "${root:?}"

need_build_packages() {
    need_packages gcc libc6-dev meson ninja-build pkg-config libjansson-dev libxxhash-dev "$@"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Runs a command while no other script of this checkout installs anything.
one_at_a_time() {
    if command -v flock >/dev/null && mkdir -p "$root/.build"; then
        (flock 9 && "$@" 9>&-) 9>"$root/.build/install.lock"
    else
        "$@"
    fi
}

install_packages() {
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

# Installs the Debian packages that are missing. Elsewhere, or without the right to, it names them.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This needs what Debian packages as: $*" >&2
        return
    fi
    missing=
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing:$missing" >&2
    # shellcheck disable=SC2086
    one_at_a_time install_packages $missing </dev/null >&2 ||
        echo "Could not install them. Run: apt-get install$missing" >&2
}

# Runs a command, and shows its output only if it fails.
quietly() {
    output=$("$@" 2>&1 </dev/null) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# build NAME [MESON_OPTION...] builds in .build/NAME. With other options or another compiler than
# last time it starts afresh, since meson would remember those that are no longer given.
build() {
    folder=$root/.build/$1
    shift
    settings=$(printf '%s\n' "$@" "CC=${CC:-}" "CFLAGS=${CFLAGS:-}" "CPPFLAGS=${CPPFLAGS:-}" \
        "LDFLAGS=${LDFLAGS:-}")
    if [ ! -f "$folder/build.ninja" ] || [ "$settings" != "$(cat "$folder/settings" 2>/dev/null)" ]; then
        echo "Building in $folder" >&2
        rm -rf "$folder"
        quietly meson setup "$folder" "$root" "$@" || return 1
        printf '%s\n' "$settings" >"$folder/settings"
    fi
    quietly ninja -C "$folder"
}

# The tests, the ABI check and the web tests share this build, in .build/tests.
build_for_tests() {
    need_build_packages libcmocka-dev python3
    build tests -Dprogram=enabled -Dtests=enabled -Dexamples=enabled -Ddebug=true -Dwerror=true
}

# The public models are other people's files, so they live beside the checkout, if at all.
find_corpus() {
    if [ -z "${KSYNC_CORPUS:-}" ] && [ -f "$root/../shared/corpus/expected.tsv" ]; then
        export KSYNC_CORPUS="$root/../shared/corpus"
    fi
}

# AddressSanitizer spends much of its time on recording stacks, and on fresh pages to stand in for
# freed ones. Below two frames it would miss leaks. Options from outside come last, and win.
set_address_options() {
    export ASAN_OPTIONS="detect_leaks=1:malloc_context_size=2:quarantine_size_mb=16:${ASAN_OPTIONS:-}"
}

# Older sanitizers cannot cope with the address randomisation of newer kernels.
fixed_addresses() {
    if setarch "$(uname -m)" -R true 2>/dev/null; then setarch "$(uname -m)" -R "$@"; else "$@"; fi
}

install_modules() {
    if ! cmp -s "$root/examples/web/package-lock.json" "$modules/.installed"; then
        echo "Installing the packages of examples/web" >&2
        (cd "$root/examples/web" && quietly npm ci --ignore-scripts --no-audit --no-fund) || return 1
        cp "$root/examples/web/package-lock.json" "$modules/.installed"
    fi
}

# Installs Node and the locked packages of examples/web, and puts their programs on the PATH.
need_web_tools() {
    command -v npm >/dev/null || need_packages nodejs npm
    modules=$root/examples/web/node_modules
    one_at_a_time install_modules || return 1
    PATH=$modules/.bin:$PATH
}
