add_library(fuzz_targets OBJECT documents.c exercise.c push.c settings.c targets.c traces.c vectors.c)
target_link_libraries(fuzz_targets PUBLIC test_support vpanel_api)

add_executable(fuzz_replay replay.c)
target_link_libraries(fuzz_replay PRIVATE fuzz_targets vpanel_api)
add_test(NAME fuzz.seeds COMMAND ${VPANEL_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/seeds.py seeds)
add_test(NAME fuzz.replay COMMAND fuzz_replay seeds ${CMAKE_CURRENT_SOURCE_DIR}/finds)
set_tests_properties(fuzz.seeds PROPERTIES FIXTURES_SETUP fuzz_seeds)
set_tests_properties(fuzz.replay PROPERTIES FIXTURES_REQUIRED fuzz_seeds TIMEOUT 200)

# Only ./run builds this, with clang.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.c)
target_link_libraries(fuzzer PRIVATE fuzz_targets vpanel_api)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer LINKER:--wrap=calloc LINKER:--wrap=free)
