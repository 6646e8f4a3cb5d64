set(strict_warnings
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Wvla -Wcast-qual -Wformat=2 -Wwrite-strings
    -Wmissing-prototypes -Wstrict-prototypes -Wno-overlength-strings $<$<BOOL:${VPANEL_WERROR}>:-Werror>)

# Sets `result` to the C files of the given folders.
function(stage_sources result)
    list(TRANSFORM ARGN APPEND /*.c OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    set(${result} ${sources} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE panel_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/panels/*.json)
add_custom_command(OUTPUT builtin_files.c
    COMMAND ${CMAKE_COMMAND} -DPANELS=${PROJECT_SOURCE_DIR}/panels -DOUTPUT=builtin_files.c
        -P ${CMAKE_CURRENT_SOURCE_DIR}/panel/embed.cmake
    DEPENDS ${panel_files} panel/embed.cmake
    VERBATIM)

stage_sources(core_sources base panel pipeline analysis output/report engine harness)
add_library(vpanel_core STATIC ${core_sources} builtin_files.c)
target_include_directories(vpanel_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(vpanel_core PUBLIC VPANEL_VERSION_TEXT="${PROJECT_VERSION}")
target_compile_options(vpanel_core PRIVATE ${strict_warnings})
target_link_libraries(vpanel_core PUBLIC PkgConfig::VPANEL_CORE Threads::Threads ${FDT_LIBRARY} m)

stage_sources(cli_sources front/cli)
file(GLOB commands RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/front/cli/commands CONFIGURE_DEPENDS front/cli/commands/*.c)
stage_sources(view_sources output/view)
if(VPANEL_VIEWER AND VPANEL_WINDOW_FOUND)
    add_library(vpanel_view STATIC ${view_sources})
    target_compile_options(vpanel_view PRIVATE ${strict_warnings})
    # SDL is not linked, but loaded when a window opens: see output/view/sdl.h.
    target_include_directories(vpanel_view SYSTEM PUBLIC ${VPANEL_WINDOW_INCLUDE_DIRS})
    target_link_libraries(vpanel_view PUBLIC vpanel_core ${CMAKE_DL_LIBS})
else()
    list(FILTER cli_sources EXCLUDE REGEX "/view\\.c$")
    list(REMOVE_ITEM commands view.c)
endif()
list(TRANSFORM commands REPLACE "(.*)\\.c" "ENTRY(\\1)")
list(JOIN commands " " commands)
file(CONFIGURE OUTPUT generated/command_list.h CONTENT "#define FOR_EACH_COMMAND(ENTRY) ${commands}\n")

add_executable(vpanel_program ${cli_sources})
set_target_properties(vpanel_program PROPERTIES OUTPUT_NAME vpanel RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(vpanel_program PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_options(vpanel_program PRIVATE ${strict_warnings})
target_link_libraries(vpanel_program PRIVATE vpanel_core $<TARGET_NAME_IF_EXISTS:vpanel_view>)
add_executable(vpanel::program ALIAS vpanel_program)

include(packaging/libraries.cmake)
if(VPANEL_INSTALL)
    include(packaging/install.cmake)
endif()
