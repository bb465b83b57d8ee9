find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_SUPPRESS_WARNINGS native.cpp)
target_link_libraries(_native PRIVATE trimpack_core)

if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION .)
else()
  # The package as a wheel would lay it out, for the tests.
  set(package ${PROJECT_BINARY_DIR}/python/trimpack)
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(MAKE_DIRECTORY ${package}/bin)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/trimpack ${package}/bin/trimpack SYMBOLIC)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/trimpack trimpack/*.py* trimpack/py.typed)
  foreach(name ${files})
    configure_file(trimpack/${name} ${package}/${name} COPYONLY)
  endforeach()
endif()
