find_package(CUDAToolkit 12 QUIET)
if(NOT CUDAToolkit_FOUND)
  add_test(NAME gpu COMMAND ${CMAKE_COMMAND} -E echo "skipped: the stand-in needs the CUDA toolkit's headers")
  set_tests_properties(gpu PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
  return()
endif()

add_library(stand_in_headers INTERFACE)
target_include_directories(stand_in_headers INTERFACE stand_in)
target_include_directories(stand_in_headers SYSTEM INTERFACE ${CUDAToolkit_INCLUDE_DIRS} ${CUDAToolkit_INCLUDE_DIRS}/cccl)
target_compile_definitions(stand_in_headers INTERFACE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_link_libraries(stand_in_headers INTERFACE trimpack_options)

add_library(gpu_test_bodies OBJECT backends_test.cpp)
target_link_libraries(gpu_test_bodies PUBLIC test_support)

add_library(stand_in_common OBJECT stand_in_test.cpp stand_in/blas.cpp)
target_link_libraries(stand_in_common PUBLIC test_support stand_in_headers)
set_source_files_properties(stand_in/blas.cpp PROPERTIES COMPILE_OPTIONS -O3)
set_target_properties(stand_in_common PROPERTIES UNITY_BUILD OFF)

set(host_thread_runtime stand_in/runtime.cpp stand_in/host_threads.cpp)
set_source_files_properties(${host_thread_runtime} PROPERTIES COMPILE_OPTIONS -O1)
# Thrust binds references to null on purpose, to choose overloads. ASan still catches any use of one.
set_source_files_properties(stand_in/backends.cpp PROPERTIES COMPILE_OPTIONS "-O1;-fno-sanitize=null;-ffp-contract=off")

# The kernels and their host code, on host threads.
function(stand_in_test name filter)
  add_executable(trimpack_${name}_tests stand_in/backends.cpp ${host_thread_runtime})
  target_link_libraries(trimpack_${name}_tests PRIVATE gpu_test_bodies stand_in_common)
  set_target_properties(trimpack_${name}_tests PROPERTIES UNITY_BUILD OFF)
  add_test(NAME ${name} COMMAND ${ARGN} $<TARGET_FILE:trimpack_${name}_tests> ${filter})
  add_dependencies(test_programs trimpack_${name}_tests)
  # Threads that meet at barriers need the cores to themselves, and a missing barrier may also hang.
  set_tests_properties(${name} PROPERTIES RUN_SERIAL ON TIMEOUT 900 ENVIRONMENT TSAN_OPTIONS=halt_on_error=1)
endfunction()
stand_in_test(gpu [gpu])
foreach(device slow hung)
  add_test(NAME gpu_exit_${device} COMMAND trimpack_gpu_tests [exit_${device}])
  set_tests_properties(gpu_exit_${device} PROPERTIES TIMEOUT 120)
endforeach()

# For bench/run.sh engine and gpu.
add_executable(trimpack_bench_devices EXCLUDE_FROM_ALL ../../bench/devices.cpp stand_in/blas.cpp ${host_thread_runtime})
target_link_libraries(trimpack_bench_devices PRIVATE trimpack_core stand_in_headers)
target_compile_options(trimpack_bench_devices PRIVATE -ffp-contract=off)
set_target_properties(trimpack_bench_devices PROPERTIES UNITY_BUILD OFF)

if(NOT TRIMPACK_SANITIZE)
  # Only the kernels and their host code are instrumented here, which keeps both sanitizers quick.
  target_compile_options(trimpack_gpu_tests PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  target_link_options(trimpack_gpu_tests PRIVATE -fsanitize=address,undefined)

  # Without address randomization, which ThreadSanitizer cannot cope with on some kernels.
  execute_process(COMMAND setarch -R true RESULT_VARIABLE refused ERROR_QUIET)
  if(NOT refused)
    set(launcher setarch -R)
  endif()
  stand_in_test(gpu_tsan [threads] ${launcher})
  # As objects of a library they are linked first, so the inline functions that count shared pointers are theirs.
  add_library(instrumented_dispatch OBJECT dispatch.cpp)
  set_target_properties(instrumented_dispatch PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(instrumented_dispatch PRIVATE test_support)
  target_compile_options(instrumented_dispatch PRIVATE -fsanitize=thread -g1)
  target_sources(trimpack_gpu_tsan_tests PRIVATE $<TARGET_OBJECTS:instrumented_dispatch>)
  target_compile_options(trimpack_gpu_tsan_tests PRIVATE -fsanitize=thread -g1)
  target_link_options(trimpack_gpu_tsan_tests PRIVATE -fsanitize=thread)

  add_executable(trimpack_gpu_device_tests real_rig.cpp)
  target_link_libraries(trimpack_gpu_device_tests PRIVATE gpu_test_bodies)
  add_test(NAME gpu_device COMMAND trimpack_gpu_device_tests)
  set_tests_properties(gpu_device PROPERTIES SKIP_RETURN_CODE 77)
endif()

if(TRIMPACK_HAS_CUDA)
  add_subdirectory(ptx)
endif()
