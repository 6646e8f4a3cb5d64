# The program, and a user of the library, linked so that any one of their calls can be made to fail.
if(VPANEL_SANITIZE MATCHES thread)
    return()
endif()

add_library(injector OBJECT injector.c server.c)
target_include_directories(injector PRIVATE ..)
foreach(name main read pread64 write open64 close dup mkstemp64 mkdir rename linkat pthread_create)
    target_link_options(injector INTERFACE LINKER:--wrap=${name})
endforeach()

add_executable(faulty_vpanel $<TARGET_OBJECTS:vpanel_program>)
add_dependencies(faulty_vpanel vpanel_program)
target_link_libraries(faulty_vpanel PRIVATE injector $<TARGET_NAME_IF_EXISTS:vpanel_view> vpanel_core)
add_executable(faulty_api_user api_user.c)
target_link_libraries(faulty_api_user PRIVATE injector vpanel_api)

add_test(NAME faults.injection COMMAND ${VPANEL_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/injection.py)
set_tests_properties(faults.injection PROPERTIES TIMEOUT 400)
