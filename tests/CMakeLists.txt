pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC vpanel_core PkgConfig::CMOCKA)

# Each STAGE/test_NAME.c is a cmocka program, and the test STAGE.NAME.
file(GLOB unit_tests RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.c)
foreach(source IN LISTS unit_tests)
    string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1.\\2" name ${source})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    if(source MATCHES "^view/")
        target_link_libraries(${name} PRIVATE vpanel_view)
    endif()
    add_test(NAME ${name} COMMAND ${name})
endforeach()

# Each e2e/test_NAME.py drives the built program from outside.
find_program(VPANEL_PYTHON python3 HINTS /usr/bin REQUIRED DOC "Python with numpy and Pillow")
file(GLOB end_to_end_tests CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script IN LISTS end_to_end_tests)
    get_filename_component(module ${script} NAME_WE)
    string(REPLACE test_ e2e. name ${module})
    add_test(NAME ${name} COMMAND ${VPANEL_PYTHON} -B -m unittest ${module}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
    set_tests_properties(${name} PROPERTIES TIMEOUT 400 ENVIRONMENT VPANEL=${PROJECT_BINARY_DIR}/vpanel)
endforeach()
