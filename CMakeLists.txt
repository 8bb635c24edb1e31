cmake_minimum_required(VERSION 3.18...3.31)
project(slopes_constraints LANGUAGES CXX)

option(SLOPES_WERROR "Treat warnings as errors" OFF)
option(SLOPES_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS slopes_constraints/native/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE slopes_constraints/native)
target_link_libraries(_core PRIVATE Threads::Threads)
target_compile_options(_core PRIVATE -Wall -Wextra -Wshadow)
# Lets a loop that is marked so add floats in any order, without OpenMP's threads or fast-math elsewhere.
target_compile_options(_core PRIVATE -fopenmp-simd -fno-math-errno -fno-trapping-math)
# Clang warns of each inlined copy of such a loop that it leaves scalar.
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)

if(SLOPES_WERROR)
  target_compile_options(_core PRIVATE -Werror)
endif()
if(SLOPES_SANITIZE)
  target_compile_options(_core PRIVATE -O1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(_core PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE -fsanitize=address,undefined)
endif()

install(TARGETS _core LIBRARY DESTINATION slopes_constraints/native)
