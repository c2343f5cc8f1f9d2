cmake_minimum_required(VERSION 3.22)
project(core_program LANGUAGES CXX)

find_package(ppkrige 1.2 REQUIRED)
find_package(GTest REQUIRED)
add_executable(core_program main.cpp)
target_link_libraries(core_program PRIVATE ppkrige::core GTest::gtest_main)
