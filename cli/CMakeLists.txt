# The program. GDAL and Cairo are compiled against but not linked: libraries.c loads them when a
# job needs them, because loading GDAL takes longer than most text jobs.

find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig)

# Tables of text, with what they stand on. The fuzzer links this too.
file(GLOB reader_sources CONFIGURE_DEPENDS read/*.c)
list(FILTER reader_sources EXCLUDE REGEX "/read/(layer|crs)\\.c$")
foreach(name number report text)
  list(APPEND reader_sources ${CMAKE_CURRENT_SOURCE_DIR}/${name}.c)
endforeach()
add_library(cli_reader STATIC ${reader_sources})
target_include_directories(cli_reader PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(cli_reader PUBLIC ZLIB::ZLIB Iconv::Iconv Threads::Threads m)

if(TOCHER_FUZZ)
  target_compile_definitions(cli_reader PUBLIC WINDOW_SIZE=256)
endif()

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM program_sources ${reader_sources})
add_executable(tocher_program ${program_sources})
set_target_properties(tocher_program PROPERTIES
  OUTPUT_NAME tocher RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(tocher_program PRIVATE cli_reader tocher_embedded ${CMAKE_DL_LIBS})
install(TARGETS tocher_program)

# Defines HAVE_<NAME>, and <NAME>_FOLDER and <NAME>_FILE for dlopen.
function(load_on_demand NAME module least_version loss)
  if(TOCHER_${NAME} AND PKG_CONFIG_FOUND)
    pkg_check_modules(${NAME} QUIET ${module}>=${least_version})
  endif()
  if(TOCHER_${NAME} AND ${NAME}_FOUND)
    find_library(${NAME}_SHARED_LIBRARY ${module} HINTS ${${NAME}_LIBRARY_DIRS})
  endif()
  if(NOT TOCHER_${NAME} OR NOT ${NAME}_SHARED_LIBRARY)
    message(STATUS "Without ${NAME} ${least_version} or later: no ${loss}")
    return()
  endif()
  get_filename_component(folder ${${NAME}_SHARED_LIBRARY} DIRECTORY)
  get_filename_component(file ${${NAME}_SHARED_LIBRARY} REALPATH)
  get_filename_component(file ${file} NAME)
  # The name with the major version alone outlives an upgrade of the package.
  string(REGEX REPLACE "(\\.[0-9]+)(\\.[0-9]+)+(\\.dylib|)$" "\\1\\3" file ${file})
  target_compile_definitions(tocher_program PRIVATE
    HAVE_${NAME} ${NAME}_FOLDER="${folder}" ${NAME}_FILE="${file}")
  target_include_directories(tocher_program SYSTEM PRIVATE ${${NAME}_INCLUDE_DIRS})
endfunction()

load_on_demand(GDAL gdal 3.4 "rasters, vector files or projections")
load_on_demand(CAIRO cairo 1.14 "pictures")

# The program prints its manual page and completion scripts from the tables that it parses by.
function(install_printed folder file)
  set(printed ${CMAKE_CURRENT_BINARY_DIR}/printed/${file})
  add_custom_command(TARGET tocher_program POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E make_directory ${CMAKE_CURRENT_BINARY_DIR}/printed
    COMMAND tocher_program ${ARGN} > ${printed}
    BYPRODUCTS ${printed})
  install(FILES ${printed} DESTINATION ${folder})
endfunction()

if(NOT CMAKE_CROSSCOMPILING AND NOT TOCHER_SANITIZE)
  install_printed(${CMAKE_INSTALL_MANDIR}/man1 tocher.1 --manual)
  install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions tocher --completion bash)
  install_printed(${CMAKE_INSTALL_DATADIR}/zsh/site-functions _tocher --completion zsh)
  install_printed(${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d tocher.fish --completion fish)
endif()
