# What the scripts that test the built command share. They source it from the project's root.

# Prints the path of the binary that VERHULST names, or else of the one that `cargo build` makes.
built_binary() {
  local binary=${VERHULST:-${CARGO_TARGET_DIR:-target}/debug/verhulst}
  if [[ ! -x $binary ]]; then
    echo "There is no $binary: run \`cargo build\` first." >&2
    return 1
  fi
  realpath "$binary"
}

# Installs Debian packages.
install_packages() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}
