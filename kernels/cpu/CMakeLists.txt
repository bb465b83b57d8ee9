target_sources(trimpack_cpu PRIVATE wide_qp.cpp)

# The kernels for lanes, once for each width of SIMD. Contraction would make their results differ, and they
# have no infinities, which lets minima be single instructions. Lanes past the end of a column compute
# on whatever is there, and are then masked, so integers have to wrap.
function(trimpack_lanes width)
  add_library(trimpack_lanes_${width} OBJECT on_core.cpp)
  set_target_properties(trimpack_lanes_${width} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(trimpack_lanes_${width} PRIVATE trimpack_options)
  target_compile_definitions(trimpack_lanes_${width} PRIVATE TRIMPACK_LANES=${width})
  target_compile_options(trimpack_lanes_${width}
    PRIVATE -ffp-contract=off -ffinite-math-only -fno-signed-zeros -fwrapv $<$<CONFIG:Release>:-O2> ${ARGN})
  target_sources(trimpack_numerics INTERFACE $<TARGET_OBJECTS:trimpack_lanes_${width}>)
endfunction()
trimpack_lanes(4)
# Without inlining, functions with wide instructions could be linked into code that runs anywhere.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_BUILD_TYPE MATCHES "^Rel" AND NOT TRIMPACK_SANITIZE)
  trimpack_lanes(8 -mavx2 -mbmi -mbmi2)
  trimpack_lanes(16 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mbmi -mbmi2)
  target_compile_definitions(trimpack_cpu PRIVATE TRIMPACK_WIDE_LANES)
  set_source_files_properties(wide_qp.cpp TARGET_DIRECTORY trimpack_cpu
                              PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-mbmi;-mbmi2")
endif()
