# Tests spend their time in the library, and compile much faster without optimization.
add_library(test_support STATIC support/main.cpp support/fixtures.cpp)
set_target_properties(test_support PROPERTIES UNITY_BUILD OFF)
target_link_libraries(test_support PUBLIC trimpack_core Catch2::Catch2)
target_compile_definitions(test_support PRIVATE TRIMPACK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_support PUBLIC -O0)

add_executable(trimpack_tests)
trimpack_sources(trimpack_tests tests hold/*.cpp hold/*/*.cpp io/*.cpp kernels/*.cpp mip/*.cpp model/*.cpp mpi/*.cpp paper/*.cpp
                 search/*.cpp stats/*.cpp verify/*.cpp)
trimpack_sources(trimpack_tests shipment_tests shipment/*.cpp)
trimpack_sources(trimpack_tests flight_tests shipment/flight/*.cpp)
trimpack_sources(trimpack_tests proof_tests proof/*.cpp)
target_link_libraries(trimpack_tests PRIVATE test_support)
foreach(tag axles blocks flight io jostle kernels load mip model paper patterns proof search shipment slide stages stats stow verify walls)
  add_test(NAME ${tag} COMMAND trimpack_tests [${tag}])
endforeach()

add_custom_target(test_programs DEPENDS trimpack_tests)

# Compiled here so that they are checked: scripts/fuzz.sh links the first, and a test builds the second.
add_library(standalone_sources OBJECT fuzz/fuzz_readers.cpp ../examples/cpp/pack.cpp)
target_link_libraries(standalone_sources PRIVATE test_support)

add_subdirectory(gpu)
