# The interpreter and the stand-in take the place of the CUDA runtime.
set(CMAKE_CUDA_RUNTIME_LIBRARY None)

add_library(ptx_interpreter STATIC decoder.cpp driver.cpp grid.cpp memory.cpp operations.cpp parser.cpp rejoining.cpp
                                   warp.cpp warp_exchange.cpp warp_memory.cpp ../stand_in/runtime.cpp)
target_link_libraries(ptx_interpreter PUBLIC stand_in_headers fmt::fmt)
target_compile_options(ptx_interpreter PRIVATE -O2 -ffp-contract=off -fwrapv)
set_target_properties(ptx_interpreter PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

# The very objects that the `cuda` module is linked from.
add_library(interpreted_module INTERFACE)
target_link_libraries(interpreted_module
  INTERFACE $<TARGET_OBJECTS:trimpack_cuda> $<TARGET_OBJECTS:trimpack_cuda_build> ptx_interpreter)
add_dependencies(interpreted_module trimpack_cuda)

add_library(planted_faults OBJECT planted_faults.cu)
target_link_libraries(planted_faults PRIVATE trimpack_options)
target_include_directories(planted_faults PRIVATE ${PROJECT_SOURCE_DIR}/kernels/cuda/device)

add_executable(trimpack_ptx_tests rig.cpp interpreter_test.cpp plans_test.cpp)
target_link_libraries(trimpack_ptx_tests PRIVATE gpu_test_bodies planted_faults interpreted_module)
add_dependencies(test_programs trimpack_ptx_tests)

# All tests run on the newest PTX of the build. Older PTX runs those in which lanes have most to tell each other.
set(with_ptx ${CMAKE_CUDA_ARCHITECTURES})
list(FILTER with_ptx INCLUDE REGEX "^[0-9]+(-virtual)?$")
list(TRANSFORM with_ptx REPLACE -virtual "")
list(SORT with_ptx COMPARE NATURAL)
list(POP_BACK with_ptx)
add_test(NAME ptx COMMAND trimpack_ptx_tests ~[plans])
add_test(NAME ptx_plans COMMAND trimpack_ptx_tests [plans])
foreach(architecture ${with_ptx})
  add_test(NAME ptx_${architecture} COMMAND trimpack_ptx_tests [threads])
  set_tests_properties(ptx_${architecture} PROPERTIES ENVIRONMENT TRIMPACK_TEST_ARCHITECTURE=${architecture})
endforeach()

# For bench/run.sh gpu.
add_executable(trimpack_bench_counts ${PROJECT_SOURCE_DIR}/bench/counts.cpp)
target_link_libraries(trimpack_bench_counts PRIVATE trimpack_core interpreted_module)
set_target_properties(trimpack_bench_counts PROPERTIES UNITY_BUILD OFF)
