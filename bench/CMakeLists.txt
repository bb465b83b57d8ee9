file(GLOB tuning CONFIGURE_DEPENDS ../src/search/tuning/*.hpp)
list(APPEND tuning ${PROJECT_SOURCE_DIR}/src/search/tuning.hpp)
list(JOIN tuning | files)
set(script ${PROJECT_SOURCE_DIR}/cmake/list_tuning.cmake)
add_custom_command(OUTPUT tuning_fields.hpp DEPENDS ${tuning} ${script} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=tuning_fields.hpp -DFILES=${files} -P ${script})

# Built with the tests, so that it is checked, and otherwise only when bench/run.sh asks for it.
add_executable(trimpack_bench engine.cpp ${CMAKE_CURRENT_BINARY_DIR}/tuning_fields.hpp)
target_include_directories(trimpack_bench SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(trimpack_bench PRIVATE trimpack_core)
set_target_properties(trimpack_bench PROPERTIES UNITY_BUILD OFF)
if(NOT TRIMPACK_TESTS)
  set_target_properties(trimpack_bench PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
