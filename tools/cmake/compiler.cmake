set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# ARM would fuse multiplies and adds where x86-64 does not, and their results would drift apart.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
add_link_options(LINKER:--as-needed)
if(PATINA_WERROR)
  add_compile_options(-Werror)
endif()
if(NOT PATINA_SANITIZE)
  # Debian's hardening, in every build, so that what is tested is what is packaged.
  add_compile_options(-fstack-protector-strong -U_FORTIFY_SOURCE
                      $<$<CONFIG:Release>:-D_FORTIFY_SOURCE=2>)
  add_link_options(LINKER:-z,relro,-z,now)
else()
  set(CMAKE_CXX_FLAGS_RELEASE "-O1")
  add_compile_options(-fsanitize=${PATINA_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  # These checks on each pointer double the time to compile, and AddressSanitizer sees most of it.
  add_compile_options(-fno-sanitize=null,alignment,vptr,object-size,pointer-overflow)
  add_link_options(-fsanitize=${PATINA_SANITIZE})
endif()
if(PATINA_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
