# The extension module. One build serves every CPython from 3.11 on, by the stable ABI.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB module_sources CONFIGURE_DEPENDS src/*.c)
add_library(_core MODULE ${module_sources})
target_link_libraries(_core PRIVATE tocher_embedded Python::Module)
set_target_properties(_core PROPERTIES PREFIX "" SUFFIX .abi3.so)

# Only the entry point is exported, so the module cannot clash with a libtocher in the process.
if(APPLE)
  target_link_options(_core PRIVATE LINKER:-exported_symbol,_PyInit__core)
else()
  target_link_options(_core PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/src/exports.map)
endif()

install(TARGETS _core LIBRARY DESTINATION tocher)
