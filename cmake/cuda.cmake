# Enables the CUDA language and sets TRIMPACK_HAS_CUDA, if there is a toolkit that will do.
include(CheckLanguage)
check_language(CUDA)
if(NOT CMAKE_CUDA_COMPILER)
  message(STATUS "No CUDA toolkit was found: building without the GPU back ends")
  return()
endif()

# Real code for each generation that the toolkit knows, and PTX of the last one, which the driver compiles for
# later ones. That takes time out of a run, and fails if the driver is older than the toolkit.
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE known ERROR_QUIET)
  set(architectures 75)
  foreach(architecture 80 89 90 100 120)
    if(known MATCHES "sm_${architecture}\n")
      string(APPEND architectures "-real;${architecture}")
    endif()
  endforeach()
  set(CMAKE_CUDA_ARCHITECTURES "${architectures}" CACHE STRING "GPU architectures")
endif()
enable_language(CUDA)
find_package(CUDAToolkit GLOBAL)
if(NOT CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12)
  message(STATUS "The CUDA toolkit is older than 12: building without the GPU back ends")
  return()
endif()

# CMake 3.25.1 does not know how to ask nvcc for C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA_STANDARD 20)
add_compile_options($<$<COMPILE_LANGUAGE:CUDA>:--threads=0>)
# The tests read the PTX out of the compiled files. Compression changes nothing else.
if(TRIMPACK_TESTS)
  add_compile_options($<$<COMPILE_LANGUAGE:CUDA>:-Xfatbin=-compress=false>)
endif()
set(TRIMPACK_HAS_CUDA ON)
