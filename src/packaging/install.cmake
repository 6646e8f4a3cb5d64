# What `cmake --install` and `cpack` deliver. No installed file holds the prefix, so the tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(here ${CMAKE_CURRENT_LIST_DIR})
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vpanel)
set(hdl_dir ${CMAKE_INSTALL_DATADIR}/vpanel/hdl)
set(vpi_dir ${CMAKE_INSTALL_LIBDIR}/vpanel)

set_target_properties(vpanel_program PROPERTIES EXPORT_NAME program)
install(TARGETS vpanel_program ${public_libraries} EXPORT vpanel INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${PROJECT_SOURCE_DIR}/include/vpanel/vpanel.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vpanel)
if(TARGET vpanel_view)
    install(FILES ${PROJECT_SOURCE_DIR}/include/vpanel/view.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vpanel)
endif()
if(TARGET vpanel_vpi)
    install(TARGETS vpanel_vpi DESTINATION ${vpi_dir})
endif()
install(DIRECTORY front/hdl/ DESTINATION ${hdl_dir} FILES_MATCHING PATTERN *.v PATTERN *.vhd)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/panels DESTINATION ${CMAKE_INSTALL_DATADIR}/vpanel PATTERN tools EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
    PATTERN build EXCLUDE PATTERN make_screenshots.py EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES ${here}/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME vpanel)

if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
    add_custom_command(OUTPUT vpanel.1
        COMMAND ${CMAKE_COMMAND} "-DPROGRAM=${CMAKE_CROSSCOMPILING_EMULATOR};$<TARGET_FILE:vpanel_program>"
            -DVERSION=${PROJECT_VERSION} -DOUTPUT=vpanel.1 -P ${here}/manual.cmake
        DEPENDS vpanel_program ${here}/manual.cmake ${here}/vpanel.1.in
        VERBATIM)
    add_custom_target(vpanel_manual ALL DEPENDS vpanel.1)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vpanel.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

install(EXPORT vpanel NAMESPACE vpanel:: FILE vpanel-targets.cmake DESTINATION ${package_dir})
configure_package_config_file(${here}/vpanel-config.cmake.in vpanel-config.cmake
    INSTALL_DESTINATION ${package_dir} PATH_VARS hdl_dir vpi_dir NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(vpanel-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vpanel-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/vpanel-config-version.cmake
    DESTINATION ${package_dir})

# install_pkg_config(NAME DESCRIPTION REQUIRES STATIC_FLAG...)
function(install_pkg_config name description requires)
    list(JOIN ARGN " " static_flags)
    cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE libdir)
    file(RELATIVE_PATH up_to_prefix ${libdir}/pkgconfig ${CMAKE_INSTALL_PREFIX})
    string(REGEX REPLACE "/$" "" up_to_prefix ${up_to_prefix})
    foreach(folder CMAKE_INSTALL_BINDIR CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR hdl_dir vpi_dir)
        set(pc_${folder} "\${prefix}")
        cmake_path(APPEND pc_${folder} ${${folder}}) # An absolute folder replaces the prefix.
    endforeach()
    configure_file(${here}/vpanel.pc.in ${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_pkg_config(vpanel "${PROJECT_DESCRIPTION}" "" ${core_link_flags})
install_pkg_config(vpanel-hdl "vpanel's glue for Verilator and GHDL" "")
if(TARGET vpanel_view)
    install_pkg_config(vpanel-view "vpanel's window" "vpanel = ${PROJECT_VERSION}" -ldl)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_PACKAGE_CONTACT "the vpanel authors" CACHE STRING "The maintainer that a package names")
    set(CPACK_PACKAGE_DESCRIPTION
        "Says whether a TFT panel would accept a video signal, from a capture, a\nsimulator or a program, and shows the picture. Has the program, the C\nlibraries and their headers, and glue for Verilator, Icarus Verilog and GHDL.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "verilator, iverilog, ghdl, pkg-config")
    if(TARGET vpanel_view)
        set(CPACK_DEBIAN_PACKAGE_DEPENDS "libsdl2-2.0-0, libsdl2-ttf-2.0-0, fonts-dejavu-core")
    endif()
    set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
    include(CPack)
endif()
