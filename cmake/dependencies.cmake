# System packages where they are installed (scripts/setup.sh installs them), pinned releases elsewhere.
include(${CMAKE_CURRENT_LIST_DIR}/fetch.cmake)
set(github https://github.com)
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Iconv REQUIRED)

trimpack_headers(Eigen3 Eigen3::Eigen libeigen3-dev https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz .
                 NO_MODULE)
trimpack_headers(nlohmann_json nlohmann_json::nlohmann_json nlohmann-json3-dev
                 ${github}/nlohmann/json/archive/v3.11.2.tar.gz include)
trimpack_headers(CLI11 CLI11::CLI11 libcli11-dev ${github}/CLIUtils/CLI11/archive/v2.1.2.tar.gz include)
if(TRIMPACK_TESTS)
  trimpack_headers(Catch2 Catch2::Catch2 catch2 ${github}/catchorg/Catch2/archive/v2.13.10.tar.gz single_include)
endif()

trimpack_find_package(fmt)
if(NOT TARGET fmt::fmt)
  trimpack_build(fmt libfmt-dev ${github}/fmtlib/fmt/archive/9.1.0.tar.gz . FMT_INSTALL)
endif()

trimpack_find_package(SQLite3)
if(NOT TARGET SQLite::SQLite3)
  trimpack_download(sqlite libsqlite3-dev https://www.sqlite.org/2022/sqlite-amalgamation-3400100.zip)
  add_library(sqlite STATIC ${sqlite_SOURCE_DIR}/sqlite3.c)
  target_include_directories(sqlite SYSTEM PUBLIC ${sqlite_SOURCE_DIR})
  add_library(SQLite::SQLite3 ALIAS sqlite)
endif()

# auditwheel counts on every system having expat, and slim images do not.
if(SKBUILD)
  find_library(EXPAT_LIBRARY NAMES libexpat.a expat)
endif()
trimpack_find_package(EXPAT)
if(NOT TARGET EXPAT::EXPAT)
  trimpack_build(expat libexpat1-dev ${github}/libexpat/libexpat/archive/R_2_6_4.tar.gz expat
                 EXPAT_BUILD_TOOLS EXPAT_BUILD_EXAMPLES EXPAT_BUILD_TESTS EXPAT_BUILD_DOCS EXPAT_SHARED_LIBS)
  add_library(EXPAT::EXPAT INTERFACE IMPORTED)
  target_link_libraries(EXPAT::EXPAT INTERFACE expat)
endif()

# Debian's package file for libzip insists on tools that it does not ship, so look for the library itself.
trimpack_find_library(zip)
if(NOT TARGET zip)
  find_package(ZLIB QUIET)
  if(ZLIB_FOUND)
    trimpack_build(libzip libzip-dev ${github}/nih-at/libzip/archive/v1.10.1.tar.gz . BUILD_TOOLS BUILD_REGRESS
                   BUILD_OSSFUZZ BUILD_EXAMPLES BUILD_DOC LIBZIP_DO_INSTALL ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD
                   ENABLE_OPENSSL ENABLE_GNUTLS ENABLE_MBEDTLS)
  else()
    trimpack_lacks(libzip-dev "building it needs zlib")
  endif()
endif()

trimpack_find_library(utf8proc)
if(NOT TARGET utf8proc)
  trimpack_build(utf8proc libutf8proc-dev ${github}/JuliaStrings/utf8proc/archive/v2.8.0.tar.gz . UTF8PROC_INSTALL)
endif()

trimpack_find_library(xlsxwriter)
if(NOT TARGET xlsxwriter)
  find_package(ZLIB QUIET)
  if(ZLIB_FOUND)
    trimpack_build(xlsxwriter libxlsxwriter-dev ${github}/jmcnamara/libxlsxwriter/archive/RELEASE_1.1.4.tar.gz .)
  else()
    trimpack_lacks(libxlsxwriter-dev "building it needs zlib")
  endif()
endif()

# Debian splits cpp-httplib into a header and a library, which have to agree on the features that pkg-config names.
trimpack_find_package(PkgConfig)
if(TRIMPACK_SYSTEM_LIBRARIES AND PKG_CONFIG_FOUND)
  pkg_check_modules(TRIMPACK_HTTPLIB QUIET IMPORTED_TARGET GLOBAL cpp-httplib)
endif()
if(TARGET PkgConfig::TRIMPACK_HTTPLIB)
  add_library(httplib ALIAS PkgConfig::TRIMPACK_HTTPLIB)
else()
  trimpack_headers(httplib httplib::httplib libcpp-httplib-dev ${github}/yhirose/cpp-httplib/archive/v0.18.7.tar.gz .)
  add_library(httplib INTERFACE IMPORTED)
  target_link_libraries(httplib INTERFACE httplib::httplib)
endif()

add_library(coin INTERFACE IMPORTED)
find_path(TRIMPACK_COIN_INCLUDE CbcModel.hpp PATH_SUFFIXES coin coin-or)
foreach(name Cbc Cgl OsiClp Osi Clp CoinUtils)
  find_library(TRIMPACK_${name}_LIBRARY ${name})
  if(NOT TRIMPACK_${name}_LIBRARY OR NOT TRIMPACK_COIN_INCLUDE)
    trimpack_lacks(coinor-libcbc-dev "COIN-OR's ${name} has no CMake build to fall back on")
    break()
  endif()
  target_link_libraries(coin INTERFACE ${TRIMPACK_${name}_LIBRARY})
endforeach()
target_include_directories(coin INTERFACE ${TRIMPACK_COIN_INCLUDE})

# The report embeds three.js, so that it works offline.
find_file(TRIMPACK_THREE_JS three.min.js PATHS /usr/share/javascript/three NO_DEFAULT_PATH)
find_file(TRIMPACK_ORBIT_JS OrbitControls.js PATHS /usr/share/javascript/three/examples/js/controls NO_DEFAULT_PATH)
if(NOT TRIMPACK_SYSTEM_LIBRARIES OR NOT TRIMPACK_THREE_JS OR NOT TRIMPACK_ORBIT_JS)
  trimpack_download(three libjs-three ${github}/mrdoob/three.js/archive/r111.tar.gz)
  set(TRIMPACK_THREE_JS ${three_SOURCE_DIR}/build/three.min.js)
  set(TRIMPACK_ORBIT_JS ${three_SOURCE_DIR}/examples/js/controls/OrbitControls.js)
endif()

trimpack_require_all()
