cmake_minimum_required(VERSION 3.21)
project(vpanel VERSION 0.1.0 LANGUAGES C
    DESCRIPTION "A cycle-accurate virtual TFT panel and conformance test harness")

option(VPANEL_TESTS "Build the tests" OFF)
option(VPANEL_WERROR "Make the compiler's warnings errors" OFF)
set(VPANEL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)

if(VPANEL_SANITIZE)
    add_compile_options(-fsanitize=${VPANEL_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${VPANEL_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(VPANEL_CORE REQUIRED IMPORTED_TARGET libcjson libpng zlib libzstd liblzma liblz4 libzip)
find_library(FDT_LIBRARY fdt REQUIRED)
pkg_check_modules(VPANEL_WINDOW IMPORTED_TARGET sdl2 SDL2_ttf)

add_subdirectory(src)
if(VPANEL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
