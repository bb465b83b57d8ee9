# Built with the tests, so that it is checked, and otherwise only when bench/run.sh asks for it.
add_executable(trimpack_bench engine.cpp)
target_link_libraries(trimpack_bench PRIVATE trimpack_core)
set_target_properties(trimpack_bench PROPERTIES UNITY_BUILD OFF)
if(NOT TRIMPACK_TESTS)
  set_target_properties(trimpack_bench PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
