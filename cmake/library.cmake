# The library, compiled once. `tocher_embedded` links its objects into a program or module;
# `tocher_internal` also opens its private headers, for the tests.

find_package(Threads REQUIRED)
set(tocher_private_libraries Threads::Threads m)

add_library(tocher_settings INTERFACE)
target_include_directories(tocher_settings INTERFACE include src)

if(TOCHER_SUITESPARSE)
  find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
  find_library(CHOLMOD_LIBRARY cholmod)
endif()
if(TOCHER_SUITESPARSE AND CHOLMOD_INCLUDE_DIR AND CHOLMOD_LIBRARY)
  target_include_directories(tocher_settings SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
  target_compile_definitions(tocher_settings INTERFACE TC_HAVE_SUITESPARSE)
  list(APPEND tocher_private_libraries ${CMAKE_DL_LIBS})
else()
  message(STATUS "Without SuiteSparse: no min-curvature")
endif()

set(instruction_sets "")
list(LENGTH CMAKE_OSX_ARCHITECTURES apple_architectures)
if(apple_architectures GREATER 1)
  # One set of flags cannot serve a universal binary.
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(instruction_sets AVX2 AVX512)
  set(flags_AVX2 -mavx2 -mfma)
  set(flags_AVX512 -mavx512f -mavx512dq -mavx512vl -mfma)
  target_compile_definitions(tocher_settings INTERFACE TC_X86_KERNELS)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(instruction_sets NEON)
  target_compile_definitions(tocher_settings INTERFACE TC_NEON_KERNELS)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(tocher_objects OBJECT ${sources})
target_link_libraries(tocher_objects PRIVATE tocher_settings)
set(tocher_objects $<TARGET_OBJECTS:tocher_objects>)

file(GLOB_RECURSE kernels CONFIGURE_DEPENDS src/*.kernel.c)
if(TOCHER_SANITIZE MATCHES "address" AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  # Clang takes minutes to optimise an unrolled kernel once it is instrumented.
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -O0)
endif()
foreach(set IN LISTS instruction_sets)
  if(kernels)
    add_library(tocher_${set} OBJECT ${kernels})
    target_link_libraries(tocher_${set} PRIVATE tocher_settings)
    target_compile_definitions(tocher_${set} PRIVATE TC_ISA_${set})
    target_compile_options(tocher_${set} PRIVATE ${flags_${set}} -ffp-contract=fast)
    list(APPEND tocher_objects $<TARGET_OBJECTS:tocher_${set}>)
  endif()
endforeach()

add_library(tocher_embedded INTERFACE)
target_sources(tocher_embedded INTERFACE ${tocher_objects})
target_include_directories(tocher_embedded INTERFACE include)
target_link_libraries(tocher_embedded INTERFACE ${tocher_private_libraries})

add_library(tocher_internal INTERFACE)
target_link_libraries(tocher_internal INTERFACE tocher_embedded tocher_settings)
