# find_package(meetpass) gives the library meetpass::solver, and meetpass_add_worker.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/meetpass-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/add_worker.cmake)
