#!/bin/sh
# Installs whatever is missing: SWI-Prolog, Python, and a virtual environment (the argument) with this project.
# With `dev` as a second argument, also the tools of development; with `tests`, those and a browser for HTML pages.
set -eu
venv=$1

# system_install WHAT DEBIAN_PACKAGES HOMEBREW_PACKAGE
system_install() {
    if command -v apt-get >/dev/null 2>&1; then
        as_root=$([ "$(id -u)" = 0 ] || echo sudo)
        echo "$1 is missing. Installing it with: $as_root apt-get install $2"
        $as_root apt-get update -qq
        # shellcheck disable=SC2086  # several packages
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $2
    elif command -v brew >/dev/null 2>&1; then
        echo "$1 is missing. Installing it with: brew install $3"
        brew install "$3"
    else
        echo "$1 is missing, and there is neither apt-get nor Homebrew. Install it, then run this again." >&2
        exit 1
    fi
}

find_python() {
    for candidate in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11; do
        if "$candidate" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    return 1
}

# Debian's smallest package has swipl but not the libraries that the tests use.
swipl -q -g 'use_module(library(plunit))' -t halt </dev/null >/dev/null 2>&1 ||
    system_install SWI-Prolog swi-prolog-nox swi-prolog

if [ "${2:-}" = tests ] && ! command -v chromium >/dev/null 2>&1; then
    system_install Chromium "chromium fonts-liberation" chromium
fi

if [ ! -x "$venv/bin/pip" ]; then
    find_python >/dev/null || system_install "Python 3.11 or later, with venv," "python3 python3-venv" python@3.13
    python=$(find_python) || { echo "This system's Python is older than 3.11. Run: make PYTHON=path/to/newer" >&2; exit 1; }
    echo "Creating a virtual environment in $venv"
    "$python" -m venv "$venv"
fi

extras=${2:+[dev]}
if ! cmp -s pyproject.toml "$venv/installed$extras.toml"; then
    echo "Installing the project and its Python packages in $venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check --editable ".$extras"
    "$venv/bin/python" -m compileall -q declarative_dep  # as pip does for other packages
    cp pyproject.toml "$venv/installed$extras.toml"
fi
