# System packages where they are installed (scripts/setup.sh installs them), pinned releases elsewhere.
include(FetchContent)
set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

# Unpacks a release, and sets <name>_SOURCE_DIR. Its own build is not run.
macro(trimpack_download name url)
  message(STATUS "${name} is not installed: downloading ${url}")
  FetchContent_Declare(${name} URL ${url} SOURCE_SUBDIR no-build)
  FetchContent_MakeAvailable(${name})
endmacro()

# A header-only library, whose headers are in `folder` of its release.
function(trimpack_headers package target url folder)
  find_package(${package} QUIET ${ARGN})
  if(NOT TARGET ${target})
    string(TOLOWER ${package} name)
    trimpack_download(${name} ${url})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
    target_include_directories(${target} INTERFACE ${${name}_SOURCE_DIR}/${folder})
  endif()
endfunction()

# A compiled library, linked statically if it has to be built. Further arguments are its options to turn off.
function(trimpack_build name url folder)
  set(BUILD_SHARED_LIBS OFF)
  set(CMAKE_UNITY_BUILD OFF)
  foreach(option ${ARGN})
    set(${option} OFF)
  endforeach()
  trimpack_download(${name} ${url})
  add_subdirectory(${${name}_SOURCE_DIR}/${folder} ${${name}_BINARY_DIR} EXCLUDE_FROM_ALL)
endfunction()

# Makes a target of an installed library with a header of its own name, if there is one.
function(trimpack_find_library name)
  string(TOUPPER TRIMPACK_${name} found)
  find_library(${found}_LIBRARY ${name})
  find_path(${found}_INCLUDE ${name}.h)
  if(${found}_LIBRARY AND ${found}_INCLUDE)
    add_library(${name} UNKNOWN IMPORTED)
    set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${${found}_LIBRARY}
                                             INTERFACE_INCLUDE_DIRECTORIES ${${found}_INCLUDE})
  endif()
endfunction()

set(github https://github.com)
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Iconv REQUIRED)

trimpack_headers(Eigen3 Eigen3::Eigen https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz . NO_MODULE)
trimpack_headers(nlohmann_json nlohmann_json::nlohmann_json ${github}/nlohmann/json/archive/v3.11.2.tar.gz include)
trimpack_headers(CLI11 CLI11::CLI11 ${github}/CLIUtils/CLI11/archive/v2.1.2.tar.gz include)
trimpack_headers(Boost Boost::headers ${github}/boostorg/math/archive/boost-1.83.0.tar.gz include CONFIG)

find_package(fmt QUIET)
if(NOT TARGET fmt::fmt)
  trimpack_build(fmt ${github}/fmtlib/fmt/archive/9.1.0.tar.gz . FMT_INSTALL)
endif()

find_package(SQLite3 QUIET)
if(NOT TARGET SQLite::SQLite3)
  trimpack_download(sqlite https://www.sqlite.org/2022/sqlite-amalgamation-3400100.zip)
  add_library(sqlite STATIC ${sqlite_SOURCE_DIR}/sqlite3.c)
  target_include_directories(sqlite SYSTEM PUBLIC ${sqlite_SOURCE_DIR})
  add_library(SQLite::SQLite3 ALIAS sqlite)
endif()

find_package(EXPAT QUIET)
if(NOT TARGET EXPAT::EXPAT)
  trimpack_build(expat ${github}/libexpat/libexpat/archive/R_2_6_4.tar.gz expat
                 EXPAT_BUILD_TOOLS EXPAT_BUILD_EXAMPLES EXPAT_BUILD_TESTS EXPAT_BUILD_DOCS EXPAT_SHARED_LIBS)
  add_library(EXPAT::EXPAT ALIAS expat)
endif()

# Debian's package file for libzip insists on tools that it does not ship, so look for the library itself.
trimpack_find_library(zip)
if(NOT TARGET zip)
  trimpack_build(libzip ${github}/nih-at/libzip/archive/v1.10.1.tar.gz . BUILD_TOOLS BUILD_REGRESS BUILD_OSSFUZZ
                 BUILD_EXAMPLES BUILD_DOC LIBZIP_DO_INSTALL ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD ENABLE_OPENSSL
                 ENABLE_GNUTLS ENABLE_MBEDTLS)
endif()

trimpack_find_library(utf8proc)
if(NOT TARGET utf8proc)
  trimpack_build(utf8proc ${github}/JuliaStrings/utf8proc/archive/v2.8.0.tar.gz . UTF8PROC_INSTALL)
endif()

# Clp and Cbc have no CMake build of their own to fall back on.
add_library(coin INTERFACE IMPORTED)
find_path(TRIMPACK_COIN_INCLUDE CbcModel.hpp PATH_SUFFIXES coin coin-or)
foreach(name Cbc Cgl OsiClp Osi Clp CoinUtils)
  find_library(TRIMPACK_${name}_LIBRARY ${name})
  if(NOT TRIMPACK_${name}_LIBRARY OR NOT TRIMPACK_COIN_INCLUDE)
    message(FATAL_ERROR "COIN-OR's ${name} was not found: install coinor-libcbc-dev, or your system's package of Cbc")
  endif()
  target_link_libraries(coin INTERFACE ${TRIMPACK_${name}_LIBRARY})
endforeach()
target_include_directories(coin INTERFACE ${TRIMPACK_COIN_INCLUDE})

# The report embeds three.js, so that it works offline.
find_file(TRIMPACK_THREE_JS three.min.js PATHS /usr/share/javascript/three NO_DEFAULT_PATH)
find_file(TRIMPACK_ORBIT_JS OrbitControls.js PATHS /usr/share/javascript/three/examples/js/controls NO_DEFAULT_PATH)
if(NOT TRIMPACK_THREE_JS OR NOT TRIMPACK_ORBIT_JS)
  trimpack_download(three ${github}/mrdoob/three.js/archive/r111.tar.gz)
  set(TRIMPACK_THREE_JS ${three_SOURCE_DIR}/build/three.min.js)
  set(TRIMPACK_ORBIT_JS ${three_SOURCE_DIR}/examples/js/controls/OrbitControls.js)
endif()
