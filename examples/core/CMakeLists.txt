cmake_minimum_required(VERSION 3.22)
project(example LANGUAGES CXX)

find_package(ppkrige 1 REQUIRED)
add_executable(example main.cpp)
target_link_libraries(example PRIVATE ppkrige::core)
