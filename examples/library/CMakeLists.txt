# A project of its own that uses the solver: an installed one, or else one fetched with git.
#
#   cmake -S examples/library -B meet -DCMAKE_PREFIX_PATH=PREFIX
#   cmake -S examples/library -B meet -DMEETPASS_GIT=URL -DCMAKE_BUILD_TYPE=Release
cmake_minimum_required(VERSION 3.25)
project(meet LANGUAGES CXX)

if(MEETPASS_GIT)
  include(FetchContent)
  FetchContent_Declare(meetpass GIT_REPOSITORY ${MEETPASS_GIT} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(meetpass)
else()
  find_package(meetpass 0.1 REQUIRED)
endif()

add_executable(meet meet.cc)
target_link_libraries(meet PRIVATE meetpass::solver)
meetpass_add_worker(meet)
