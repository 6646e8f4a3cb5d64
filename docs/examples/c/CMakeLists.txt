cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C)

find_package(vpanel REQUIRED)
add_executable(host host.c)
target_link_libraries(host PRIVATE vpanel::vpanel)
