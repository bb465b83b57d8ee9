cmake_minimum_required(VERSION 3.25)
project(trimpack VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Multi-start solver for balanced cargo packing")

option(CMAKE_UNITY_BUILD "Compile groups of files as one: faster from scratch, slower after an edit" ON)
option(TRIMPACK_TESTS "Build the tests" OFF)
option(TRIMPACK_FUZZ "Build the fuzzer, which needs clang" OFF)
option(TRIMPACK_CUDA "Build the CUDA module, if the toolkit is found" ON)
option(TRIMPACK_MPI "Build the MPI module, if MPI is found" ON)
option(TRIMPACK_PYTHON "Build the Python extension, as a wheel always does" OFF)
set(TRIMPACK_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# What every target of this project is compiled with.
add_library(trimpack_options INTERFACE)
target_include_directories(trimpack_options INTERFACE include src .)
target_compile_definitions(trimpack_options INTERFACE TRIMPACK_VERSION="${PROJECT_VERSION}")
# Kernels neither read errno nor trap, and saying so lets their loops vectorize.
target_compile_options(trimpack_options INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-Wall -Wextra -Wno-missing-field-initializers -Wno-psabi -fopenmp-simd
                            -fno-math-errno -fno-trapping-math -fno-semantic-interposition>)
if(TRIMPACK_SANITIZE)
  target_compile_options(trimpack_options INTERFACE
    $<$<COMPILE_LANGUAGE:CXX>:-fsanitize=${TRIMPACK_SANITIZE} -fno-sanitize-recover=all>)
  target_compile_definitions(trimpack_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(trimpack_options INTERFACE -fsanitize=${TRIMPACK_SANITIZE})
endif()

if(SKBUILD)
  set(TRIMPACK_MODULE_DIR .)
else()
  set(TRIMPACK_MODULE_DIR ${CMAKE_INSTALL_LIBDIR}/trimpack)
endif()

# Adds the files that match the patterns. A unity build compiles each group as one file, which spares most
# of the parsing of headers.
function(trimpack_sources target group)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# The command and its modules.
add_custom_target(program)

# An optional part that is loaded on demand: see src/util/module.hpp.
function(trimpack_module name source)
  add_library(${name} MODULE ${source})
  target_link_libraries(${name} PRIVATE trimpack_options)
  set_target_properties(${name} PROPERTIES PREFIX "" UNITY_BUILD OFF INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(program ${name})
  install(TARGETS ${name} LIBRARY DESTINATION ${TRIMPACK_MODULE_DIR})
endfunction()

# Ninja starts its steps in this order, and the short ones of the kernels keep every core busy to the end.
add_subdirectory(src)
add_subdirectory(kernels/cpu)
if(TRIMPACK_CUDA)
  include(cmake/cuda.cmake)
endif()
if(TRIMPACK_HAS_CUDA)
  add_subdirectory(kernels/cuda)
endif()
include(cmake/licenses.cmake)
if(NOT SKBUILD)
  include(cmake/package.cmake)
  add_subdirectory(bench)
endif()
if(TRIMPACK_FUZZ)
  add_executable(fuzz_readers tests/fuzz/fuzz_readers.cpp)
  target_link_libraries(fuzz_readers PRIVATE trimpack_core -fsanitize=fuzzer)
endif()
if(TRIMPACK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
