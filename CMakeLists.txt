cmake_minimum_required(VERSION 3.18)

file(STRINGS include/tocher.h version_line REGEX "^#define TOCHER_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(tocher VERSION ${version} LANGUAGES C
        DESCRIPTION "Smooth surfaces through scattered measurements that stay within their limits")

option(TOCHER_CLI "Build the command line" ON)
option(TOCHER_TESTS "Build the C tests (needs cmocka)" OFF)
option(TOCHER_FUZZ "Build the fuzzers (needs clang)" OFF)
option(TOCHER_WERROR "Treat warnings as errors" OFF)
option(TOCHER_SUITESPARSE "Use SuiteSparse where it is found" ON)
option(TOCHER_GDAL "Use GDAL where it is found" ON)
option(TOCHER_CAIRO "Use Cairo where it is found" ON)
set(TOCHER_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
# The exact predicates need each operation rounded by itself.
add_compile_options(-ffp-contract=off -fno-math-errno
                    -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
if(TOCHER_WERROR)
  add_compile_options(-Werror)
endif()
if(TOCHER_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(TOCHER_SANITIZE)
  add_compile_options(-fsanitize=${TOCHER_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${TOCHER_SANITIZE})
endif()

include(cmake/library.cmake)

if(SKBUILD)
  add_subdirectory(python)
  return()
endif()

include(cmake/install.cmake)
if(TOCHER_CLI AND EXISTS ${PROJECT_SOURCE_DIR}/cli/CMakeLists.txt)
  add_subdirectory(cli)
endif()
if(TOCHER_TESTS OR TOCHER_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
