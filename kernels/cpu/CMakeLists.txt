# Contraction would make the results of the widths differ. The kernels have no infinities, which lets minima be
# single instructions. Lanes past the end of a column compute on whatever is there, and are then masked, so
# integers have to wrap.
function(trimpack_lanes width)
  add_library(trimpack_lanes_${width} OBJECT on_core.cpp)
  set_target_properties(trimpack_lanes_${width} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(trimpack_lanes_${width} PRIVATE trimpack_options)
  target_compile_definitions(trimpack_lanes_${width} PRIVATE TRIMPACK_LANES=${width})
  target_compile_options(trimpack_lanes_${width}
    PRIVATE -ffp-contract=off -ffinite-math-only -fno-signed-zeros -fwrapv $<$<CONFIG:Release>:-O2> ${ARGN})
endfunction()

# Links an object into the library with only its entry points visible. An object has weak copies of the inline
# functions that it has not inlined, and the linker could pick one with wide instructions for code that has to
# run on any processor. So the copies are first taken out of their section groups, and then made local.
function(trimpack_seal target entry_points)
  set(sealed ${CMAKE_CURRENT_BINARY_DIR}/${target}_sealed.o)
  target_compile_options(${target} PRIVATE -fno-lto)
  add_custom_command(OUTPUT ${sealed} DEPENDS ${target} $<TARGET_OBJECTS:${target}> VERBATIM
    COMMAND ${CMAKE_LINKER} -r --force-group-allocation -o ${sealed} $<TARGET_OBJECTS:${target}>
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=${entry_points} ${sealed})
  add_custom_target(${target}_sealed DEPENDS ${sealed})
  add_dependencies(trimpack_numerics ${target}_sealed)
  target_sources(trimpack_numerics INTERFACE ${sealed})
endfunction()

set(lane_kernels _ZN8trimpack7kernels*_on_coreILi*)
trimpack_lanes(4)
target_sources(trimpack_numerics INTERFACE $<TARGET_OBJECTS:trimpack_lanes_4>)
# Other builds are for finding faults, and leave out the wide kernels, which take long to compile.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_BUILD_TYPE MATCHES "^Rel" AND NOT TRIMPACK_SANITIZE)
  trimpack_lanes(8 -mavx2 -mbmi -mbmi2)
  trimpack_lanes(16 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mbmi -mbmi2)
  add_library(trimpack_wide_qp OBJECT wide_qp.cpp)
  set_target_properties(trimpack_wide_qp PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(trimpack_wide_qp PRIVATE trimpack_options Eigen3::Eigen)
  target_compile_options(trimpack_wide_qp PRIVATE -mavx2 -mfma -mbmi -mbmi2)
  trimpack_seal(trimpack_lanes_8 ${lane_kernels})
  trimpack_seal(trimpack_lanes_16 ${lane_kernels})
  trimpack_seal(trimpack_wide_qp _ZN8trimpack7kernels6WideQp5solve*)
  target_compile_definitions(trimpack_cpu PRIVATE TRIMPACK_WIDE_LANES)
else()
  target_sources(trimpack_cpu PRIVATE wide_qp.cpp)
endif()
