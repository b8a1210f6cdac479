# A project of its own, which tests/packaging/test_install.py builds against an installed Tocher.
cmake_minimum_required(VERSION 3.18)
project(consumer C)

find_package(tocher 1.0 REQUIRED)
foreach(library tocher static)
  add_executable(with_${library} compatibility.c)
  target_link_libraries(with_${library} PRIVATE tocher::${library} m)
endforeach()
