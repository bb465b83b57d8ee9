file(GLOB presets CONFIGURE_DEPENDS ../data/holds/*.json ../data/aircraft/*.json)
file(GLOB languages CONFIGURE_DEPENDS ../data/languages/*.json)
file(GLOB page CONFIGURE_DEPENDS report/page/* serve/page/*)
set(embedded three.js=${TRIMPACK_THREE_JS}|orbit.js=${TRIMPACK_ORBIT_JS})
foreach(path ${presets} ${languages} ${page})
  string(REGEX MATCH "[^/]+/[^/]+$" name ${path})
  string(APPEND embedded |${name}=${path})
endforeach()
add_custom_command(OUTPUT embedded.cpp DEPENDS ${presets} ${languages} ${page} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded.cpp -DFILES=${embedded} -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

add_library(trimpack_numerics OBJECT)
trimpack_sources(trimpack_numerics hold model/*.cpp verify/*.cpp util/*.cpp search/*.cpp hold/*.cpp hold/*/*.cpp paper/*.cpp
                 backend/gpu_module.cpp backend/stragglers.cpp)
trimpack_sources(trimpack_numerics shipment shipment/*.cpp shipment/*/*.cpp mip/*.cpp)
trimpack_sources(trimpack_numerics proof proof/*.cpp proof/exact/*.cpp)
# A group of their own, so that a test can link its own build of them, under ThreadSanitizer.
trimpack_sources(trimpack_numerics dispatch backend/device_queue.cpp backend/dispatcher.cpp backend/hardware.cpp)
file(RELATIVE_PATH modules_from_bin /${CMAKE_INSTALL_BINDIR} /${TRIMPACK_MODULE_DIR})
target_compile_definitions(trimpack_numerics PRIVATE TRIMPACK_MODULES_FROM_BIN="${modules_from_bin}")
target_link_libraries(trimpack_numerics
  PUBLIC trimpack_options fmt::fmt Threads::Threads PRIVATE coin OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

add_library(trimpack_edges OBJECT ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
trimpack_sources(trimpack_edges edges io/*.cpp io/manifest/*.cpp io/suggest/*.cpp io/workbook/*.cpp report/*.cpp stats/*.cpp run/*.cpp)
target_link_libraries(trimpack_edges
  PUBLIC trimpack_options fmt::fmt nlohmann_json::nlohmann_json SQLite::SQLite3 zip
  PRIVATE EXPAT::EXPAT Iconv::Iconv utf8proc xlsxwriter Eigen3::Eigen)

# For the programs, which then need no other file of ours.
add_library(trimpack_core STATIC)
target_link_libraries(trimpack_core PRIVATE trimpack_numerics PUBLIC trimpack_edges)

add_executable(trimpack_cli)
trimpack_sources(trimpack_cli cli cli/*.cpp)
trimpack_sources(trimpack_cli serve serve/*.cpp)
set_target_properties(trimpack_cli PROPERTIES OUTPUT_NAME trimpack)
target_link_libraries(trimpack_cli PRIVATE trimpack_core CLI11::CLI11 httplib)
add_dependencies(program trimpack_cli)
install(TARGETS trimpack_cli)

# The CPU back ends, which take in the kernels.
add_library(trimpack_cpu OBJECT)
trimpack_sources(trimpack_cpu cpu backend/cpu_*.cpp ../kernels/cpu/simd.cpp)
target_link_libraries(trimpack_cpu PRIVATE trimpack_options Eigen3::Eigen)
target_sources(trimpack_numerics INTERFACE $<TARGET_OBJECTS:trimpack_cpu>)

if(TRIMPACK_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(TRIMPACK_MPI AND MPI_CXX_FOUND)
  trimpack_module(trimpack_mpi mpi/mpi_cluster.cpp)
  target_link_libraries(trimpack_mpi PRIVATE MPI::MPI_CXX)
endif()

if(TRIMPACK_PYTHON OR SKBUILD)
  add_subdirectory(python)
endif()

if(NOT SKBUILD)
  add_library(trimpack SHARED)
  add_library(trimpack::trimpack ALIAS trimpack)
  target_link_libraries(trimpack PRIVATE trimpack_numerics trimpack_edges)
  target_include_directories(trimpack INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(trimpack INTERFACE cxx_std_20)
  set_target_properties(trimpack PROPERTIES VERSION ${PROJECT_VERSION}
                                            SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  install(TARGETS trimpack EXPORT trimpack)
endif()
