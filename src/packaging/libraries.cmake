# The libraries that users link. Each holds the part of vpanel_core that it needs, and shows only its own names.

# add_shared_library(TARGET SHARED|MODULE FILE_NAME EXPORTED_PATTERN LINKED...)
function(add_shared_library target kind file_name exported)
    set(script ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
    file(CONFIGURE OUTPUT ${script} CONTENT "{ global: ${exported}; local: *; };\n")
    add_library(${target} ${kind})
    target_link_libraries(${target} PRIVATE ${ARGN})
    target_link_options(${target} PRIVATE LINKER:--version-script=${script} LINKER:--as-needed)
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${file_name} LINKER_LANGUAGE C LINK_DEPENDS ${script} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    if(kind STREQUAL "SHARED")
        set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    endif()
endfunction()

# add_static_library(TARGET FILE_NAME OBJECT_LIBRARY ARCHIVE...)
# An archive of one partly linked object, so that names such as `allocate` can be made local to it.
function(add_static_library target file_name objects)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${file_name}.o)
    list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE archives)
    separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
    list(FILTER flags INCLUDE REGEX "^-(m|flto)")
    if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
        list(APPEND flags -flinker-output=nolto-rel) # Otherwise objcopy cannot reach the names under LTO.
    endif()
    add_custom_command(OUTPUT ${object}
        COMMAND ${CMAKE_C_COMPILER} ${flags} -r -nostdlib -o ${object}.whole $<TARGET_OBJECTS:${objects}> ${archives}
        COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=vpanel_* ${object}.whole ${object}
        DEPENDS ${objects} $<TARGET_OBJECTS:${objects}> ${ARGN}
        COMMAND_EXPAND_LISTS VERBATIM)
    add_library(${target} STATIC ${object})
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${file_name} LINKER_LANGUAGE C ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

# Gives a library the public headers, and the name vpanel::NAME both here and when installed.
function(publish target name)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
    add_library(vpanel::${name} ALIAS ${target})
    set(public_libraries ${public_libraries} ${target} PARENT_SCOPE)
endfunction()

function(add_objects target)
    add_library(${target} OBJECT ${ARGN})
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/include)
    target_compile_options(${target} PRIVATE ${strict_warnings})
    target_link_libraries(${target} PUBLIC vpanel_core)
endfunction()

set(public_libraries "")
set(core_link_flags ${VPANEL_CORE_LDFLAGS} -lfdt -lm -pthread)

file(GLOB api_sources CONFIGURE_DEPENDS front/api/*.c)
add_objects(vpanel_api ${api_sources})
add_shared_library(vpanel_shared SHARED vpanel vpanel_* vpanel_api)
publish(vpanel_shared vpanel)
add_static_library(vpanel_static vpanel vpanel_api vpanel_core)
target_link_libraries(vpanel_static INTERFACE ${core_link_flags})
publish(vpanel_static static)

if(TARGET vpanel_view)
    add_objects(vpanel_api_view front/api/view/window.c)
    add_shared_library(vpanel_view_shared SHARED vpanel-view vpanel_* vpanel_api_view vpanel_view)
    target_link_libraries(vpanel_view_shared PUBLIC vpanel_shared)
    set_target_properties(vpanel_view_shared PROPERTIES INSTALL_RPATH $ORIGIN)
    publish(vpanel_view_shared view)
    add_static_library(vpanel_view_static vpanel-view vpanel_api_view vpanel_view vpanel_core)
    target_link_libraries(vpanel_view_static INTERFACE vpanel_static ${CMAKE_DL_LIBS})
    publish(vpanel_view_static view_static)
    set(glue_window vpanel_api_view vpanel_view)
else()
    set(glue_window "")
endif()

# The simulators' glue needs no other file of vpanel, so it loads from anywhere. It must stay loaded until the
# process ends, which is when it sets the exit code.
function(add_glue target kind file_name exported)
    add_shared_library(${target} ${kind} ${file_name} ${exported} vpanel_glue vpanel_api ${glue_window})
    target_sources(${target} PRIVATE ${ARGN})
    target_compile_options(${target} PRIVATE ${strict_warnings})
    target_link_options(${target} PRIVATE LINKER:-z,nodelete)
endfunction()

file(GLOB glue_sources CONFIGURE_DEPENDS front/hdl/*.c)
list(FILTER glue_sources EXCLUDE REGEX "/(dpi|ghdl|vpi)\\.c$")
add_objects(vpanel_glue ${glue_sources})
target_compile_definitions(vpanel_glue PRIVATE VPANEL_HAS_WINDOW=$<TARGET_EXISTS:vpanel_view>)
add_glue(vpanel_hdl SHARED vpanel-hdl vpanel_hdl_* front/hdl/dpi.c front/hdl/ghdl.c)
publish(vpanel_hdl hdl)

find_path(VPANEL_VPI_INCLUDE_DIR iverilog/vpi_user.h DOC "The folder above Icarus Verilog's headers")
if(VPANEL_VPI_INCLUDE_DIR)
    add_glue(vpanel_vpi MODULE vpanel vlog_startup_routines front/hdl/vpi.c)
    target_include_directories(vpanel_vpi SYSTEM PRIVATE ${VPANEL_VPI_INCLUDE_DIR}/iverilog)
    set_target_properties(vpanel_vpi PROPERTIES PREFIX "" SUFFIX .vpi)
else()
    message(STATUS "Icarus Verilog's vpi_user.h was not found, so vpanel.vpi is not built")
endif()
