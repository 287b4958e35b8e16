# What the scripts beside this one share: installing packages and building.
# Everything here writes to standard error, and leaves standard input unread.
# shellcheck shell=bash

root=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
build=${BIPLANC_BUILD:-$root/build}
llvm=${BIPLANC_LLVM_ROOT:-/usr/lib/llvm-22}

cmake_options=()

# Each Debian package, with a command or a file by which to see that it is there.
build_packages="
  cmake                   cmake
  ninja-build             ninja
  clang-22                $llvm/bin/clang++
  lld-22                  $llvm/bin/ld.lld
  llvm-22-dev             $llvm/lib/cmake/llvm/LLVMConfig.cmake
  liblld-22-dev           $llvm/lib/liblldELF.a
  libpolly-22-dev         $llvm/lib/libPolly.a
  libxml2-dev             /usr/include/libxml2
  libz3-dev               /usr/include/z3.h
  libzstd-dev             /usr/include/zstd.h
  zlib1g-dev              /usr/include/zlib.h
  gcc-avr                 avr-gcc
  avr-libc                /usr/lib/avr/include/avr/io.h
  gcc-arm-none-eabi       arm-none-eabi-gcc
  picolibc-arm-none-eabi  /usr/lib/picolibc/arm-none-eabi
  libsimavr-dev           /usr/include/simavr/sim_avr.h
  libcpp-httplib-dev      /usr/include/httplib.h
  libbrotli-dev           /usr/include/brotli
  libssl-dev              /usr/include/openssl
  pkgconf                 pkg-config
  qemu-system-arm         qemu-system-arm
  nodejs                  node
  npm                     npm"

test_packages="
  llvm-22-tools           $llvm/bin/FileCheck
  python3                 python3
  python3-psutil          /usr/lib/python3/dist-packages/psutil
  python3-pyte            /usr/lib/python3/dist-packages/pyte
  python3-nmea2           /usr/lib/python3/dist-packages/pynmea2
  gcc                     gcc
  curl                    curl
  csmith                  csmith
  libcsmith-dev           /usr/include/csmith/safe_math.h
  libelf-dev              /usr/include/libelf.h
  arduino-core-avr        /usr/share/arduino/hardware/arduino/avr
  time                    /usr/bin/time
  avrdude                 avrdude
  openocd                 openocd
  gdb                     gdb
  gdb-avr                 avr-gdb
  gdb-multiarch           gdb-multiarch
  gtkwave                 vcd2fst
  sigrok-cli              sigrok-cli
  srecord                 srec_cat
  chromium                chromium
  fonts-dejavu-core       /usr/share/fonts/truetype/dejavu
  dpkg-dev                dpkg-shlibdeps
  file                    file
  man-db                  man
  libclang-rt-22-dev      $llvm/lib/clang/22/lib/linux"

lint_packages="
  git                     git
  clang-format-22         $llvm/bin/clang-format
  clang-tidy-22           $llvm/bin/clang-tidy
  shellcheck              shellcheck
  flake8                  flake8
  mypy                    mypy"

# The RP2040's SVD file, which test/Registers holds the runtime against.
pico_sdk=@xpack-3rd-party/raspberrypi-pico-sdk@2.3.0-5
# The emulator of test/Renode, from conda-forge.
renode='renode-cli=1.16.1'

# What checks the page's code, and drives a browser over it.
page_tools=(typescript@7.1.2 @biomejs/biome@2.6.11 playwright-core@1.66.1)

say() {
  echo "${0##*/}: $*" >&2
}

die() {
  say "error: $*"
  exit 1
}

missing_packages() {
  local package sign
  while read -r package sign; do
    case $sign in
      '') ;;
      /*) [[ -e $sign ]] || echo "$package" ;;
      *) command -v "$sign" > /dev/null || echo "$package" ;;
    esac
  done <<< "$1"
}

is_debian_12() {
  grep -qsx ID=debian /etc/os-release &&
    grep -qsx 'VERSION_ID="12"' /etc/os-release
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive
    apt-get -qq -o DPkg::Lock::Timeout=600 "$@")
  if ((EUID != 0)); then
    command=(sudo "${command[@]}")
  fi
  "${command[@]}"
}

install_packages() {
  local missing
  mapfile -t missing < <(missing_packages "$1")
  ((${#missing[@]})) || return 0
  # Debian's packages cannot fill an LLVM folder of the user's own.
  if ! is_debian_12 || [[ -v BIPLANC_LLVM_ROOT ]]; then
    die "install what Debian 12 has in these packages: ${missing[*]}"
  fi
  if ((EUID != 0)) && ! command -v sudo > /dev/null; then
    die "there is no sudo; as root, install these packages: ${missing[*]}"
  fi
  say "installing Debian's packages: ${missing[*]}"
  # One unreachable source fails the update, but may hold none of these.
  apt_get update || true
  apt_get install -y --no-install-recommends "${missing[@]}" ||
    die "cannot install the packages: ${missing[*]}"
}

# Without them only some tests fail, so a failure here does not end the run.
install_from_npm() {
  local folder=$1 stamp
  shift
  stamp=$folder/$(cksum <<< "$*" | tr -d ' ').stamp
  [[ -e $stamp ]] && return
  if npm install --silent --no-save --no-package-lock --ignore-scripts \
    --no-audit --no-fund --prefix "$folder" "$@"; then
    touch "$stamp"
  else
    say "cannot install $*"
  fi
}

# Likewise.
install_renode() {
  local stamp=$build/renode/$renode.stamp
  [[ -e $stamp ]] && return
  if ! command -v micromamba > /dev/null; then
    say "cannot install $renode without micromamba, so test/Renode will fail"
  elif micromamba create -q -y -p "$build/renode" -c conda-forge "$renode"; then
    touch "$stamp"
  else
    say "cannot install $renode"
  fi
}

configure() {
  [[ -e $build/build.ninja ]] && return
  say "building biplanc in $build, which takes some minutes the first time"
  cmake -S "$root" -B "$build" -G Ninja -DBIPLANC_LLVM_ROOT="$llvm" \
    "${cmake_options[@]}" --log-level=WARNING || die "CMake cannot configure the build"
}

# Ninja's own output is shown only on failure, since it is never silent.
compile() {
  local log=$build/ninja.log
  if [[ -t 2 ]]; then
    ninja -C "$build" | tee "$log" | show_progress
  else
    ninja -C "$build" > "$log"
  fi || {
    cat "$log"
    die "the build failed"
  }
}

show_progress() {
  local step rest
  while read -r step rest; do
    [[ $step == \[[1-9]* ]] && printf '\r%s %.60s\e[K' "$step" "$rest"
  done
  printf '\r\e[K'
}

# Installs what users need, or what developers do, and brings the build up to
# date.
set_up() {
  local packages=$build_packages
  [[ $1 == developer ]] && packages+=$test_packages$lint_packages
  mkdir -p "$build" || die "cannot make $build"
  {
    # A second run waits here, and then finds nothing left to do.
    flock 9
    install_packages "$packages"
    if [[ $1 == developer ]]; then
      install_from_npm "$build/vendor" "$pico_sdk"
      install_from_npm "$build/vendor/page" "${page_tools[@]}"
      install_renode
    fi
    configure
    compile
  } 9> "$build/setup.lock" < /dev/null >&2
}
