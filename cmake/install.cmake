# The shared and static libraries, and the files by which other builds find them.

include(CMakePackageConfigHelpers)

add_library(tocher SHARED ${tocher_objects})
add_library(tocher_static STATIC ${tocher_objects})
set_target_properties(tocher PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(tocher_static PROPERTIES OUTPUT_NAME tocher EXPORT_NAME static)
foreach(library tocher tocher_static)
  set_target_properties(${library} PROPERTIES LINKER_LANGUAGE C)
  target_link_libraries(${library} PRIVATE ${tocher_private_libraries})
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
add_library(tocher::tocher ALIAS tocher)
add_library(tocher::static ALIAS tocher_static)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tocher)
install(TARGETS tocher tocher_static EXPORT tocher)
install(EXPORT tocher NAMESPACE tocher:: FILE tocher-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(tocher-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/tocher-config.cmake ${PROJECT_BINARY_DIR}/tocher-config-version.cmake
        DESTINATION ${package_folder})
install(FILES include/tocher.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

# Paths relative to the file itself, so that `cmake --install --prefix` and moving both work.
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE pc_dl)
configure_file(cmake/tocher.pc.in tocher.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tocher.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
