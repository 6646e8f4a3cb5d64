pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC vpanel_core PkgConfig::CMOCKA)

# Each [GROUP/]STAGE/test_NAME.c is a cmocka program, and the test STAGE.NAME.
file(GLOB_RECURSE unit_tests RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.c)
list(FILTER unit_tests EXCLUDE REGEX "^(bench|faults|fuzz)/")
if(NOT TARGET vpanel_view)
    list(FILTER unit_tests EXCLUDE REGEX "^output/view/")
endif()
foreach(source IN LISTS unit_tests)
    string(REGEX REPLACE "^(.*/)?(.*)/test_(.*)\\.c" "\\2.\\3" name ${source})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    target_compile_options(${name} PRIVATE -Werror=unused-function) # A test that main does not list.
    if(source MATCHES "^output/view/")
        target_link_libraries(${name} PRIVATE vpanel_view)
    elseif(source MATCHES "^front/api/")
        target_link_libraries(${name} PRIVATE vpanel_api)
    elseif(source MATCHES "^front/hdl/")
        target_sources(${name} PRIVATE
            ../src/front/hdl/feed.c ../src/front/hdl/toggle_clock.c ../src/front/hdl/relay.c)
        target_link_libraries(${name} PRIVATE vpanel_api)
    endif()
    add_test(NAME ${name} COMMAND ${name})
endforeach()

# Each e2e/test_NAME.py drives the built program from outside.
find_program(VPANEL_PYTHON python3 HINTS /usr/bin REQUIRED DOC "Python with numpy and Pillow")
file(GLOB end_to_end_tests CONFIGURE_DEPENDS e2e/test_*.py)
if(NOT TARGET vpanel_view)
    list(FILTER end_to_end_tests EXCLUDE REGEX "/test_(view|window)[^/]*$")
endif()
foreach(script IN LISTS end_to_end_tests)
    get_filename_component(module ${script} NAME_WE)
    string(REPLACE test_ e2e. name ${module})
    add_test(NAME ${name} COMMAND ${VPANEL_PYTHON} -B -m unittest ${module}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
    set_tests_properties(${name} PROPERTIES TIMEOUT 400 ENVIRONMENT VPANEL=${PROJECT_BINARY_DIR}/vpanel)
endforeach()

# One installed copy, without sanitizers, serves all the tests that need one.
set(installed ${CMAKE_CURRENT_BINARY_DIR}/installed)
add_test(NAME e2e.installed-copy COMMAND ${VPANEL_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/e2e/installed.py ${installed})
set_tests_properties(e2e.installed-copy PROPERTIES FIXTURES_SETUP installed TIMEOUT 400 COST 100)
set_tests_properties(e2e.install e2e.front_ends e2e.simulators e2e.simulator_agreement
    PROPERTIES FIXTURES_REQUIRED installed COST 50)
set_property(TEST e2e.install e2e.front_ends e2e.simulators e2e.simulator_agreement
    APPEND PROPERTY ENVIRONMENT VPANEL_INSTALLED=${installed})

file(GLOB own_builds CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(build IN LISTS own_builds)
    get_filename_component(folder ${build} DIRECTORY)
    add_subdirectory(${folder})
endforeach()

# Scripts build these. The target is here so that clang-tidy knows their flags.
add_library(linted_only OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/examples/c/host.c bench/api_push.c)
target_link_libraries(linted_only PRIVATE vpanel::vpanel)
