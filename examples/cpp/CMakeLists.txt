cmake_minimum_required(VERSION 3.16)
project(pack CXX)

find_package(trimpack REQUIRED)
add_executable(pack pack.cpp)
target_link_libraries(pack PRIVATE trimpack::trimpack)
