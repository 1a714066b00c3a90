cmake_minimum_required(VERSION 3.18)
project(rows CXX)

find_package(meander REQUIRED)
add_executable(rows main.cpp)
target_compile_features(rows PRIVATE cxx_std_11)
target_link_libraries(rows PRIVATE meander::meander)
