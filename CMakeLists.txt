cmake_minimum_required(VERSION 3.18...3.31)
project(idsd LANGUAGES C)

include(CheckCSourceCompiles)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

set(CMAKE_C_STANDARD 11)
add_compile_options(-Wall -Wextra -Wshadow -Wconversion)

# Tells a daemon that it has met a newer install. Follows SOURCE_DATE_EPOCH.
string(TIMESTAMP BUILD_TIME "%s" UTC)
file(CONFIGURE OUTPUT _build.py
     CONTENT "VERSION = \"@SKBUILD_PROJECT_VERSION_FULL@\"\nBUILD_TIME = @BUILD_TIME@\n")
install(FILES "${CMAKE_BINARY_DIR}/_build.py" DESTINATION idsc)

python_add_library(_native MODULE WITH_SOABI engine/eids/_c/module.c engine/eids/_c/reader.c)
set_target_properties(_native PROPERTIES C_VISIBILITY_PRESET hidden)
install(TARGETS _native DESTINATION eids)

add_executable(idsc client/c/main.c client/c/daemon.c client/c/input.c client/c/io.c
                    client/c/wire.c)
target_compile_definitions(idsc PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64 BUILD_TIME=${BUILD_TIME})
# Dynamic linking would be a third of a query's time.
set(CMAKE_REQUIRED_LINK_OPTIONS -static)
check_c_source_compiles("int main(void) { return 0; }" HAVE_STATIC_LIBC)
if(HAVE_STATIC_LIBC)
  target_link_options(idsc PRIVATE -static -Wl,--gc-sections)
endif()
install(TARGETS idsc DESTINATION "${SKBUILD_SCRIPTS_DIR}")

add_custom_target(data ALL
  COMMAND Python::Interpreter -B "${CMAKE_SOURCE_DIR}/dicts/build.py" $<TARGET_FILE:_native>
          "${CMAKE_BINARY_DIR}/bundled"
  COMMAND Python::Interpreter -B -m idsd._manual "${CMAKE_BINARY_DIR}/share"
  WORKING_DIRECTORY "${CMAKE_SOURCE_DIR}"
  DEPENDS _native VERBATIM)
install(DIRECTORY "${CMAKE_BINARY_DIR}/bundled/" DESTINATION eids/data)
install(DIRECTORY dicts/licences DESTINATION eids/data)
install(DIRECTORY "${CMAKE_BINARY_DIR}/share" DESTINATION "${SKBUILD_DATA_DIR}")
install(DIRECTORY systemd DESTINATION idsd)
