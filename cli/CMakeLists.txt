find_package(CLI11 REQUIRED)
serigraph_layer(cli SOURCES *.?pp USES features exams encodings LIBRARIES CLI11::CLI11)
file(RELATIVE_PATH shipped ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/serigraph)
target_compile_definitions(serigraph_cli PRIVATE SERIGRAPH_VERSION="${PROJECT_VERSION}" SERIGRAPH_SHIPPED="${shipped}")

function(serigraph_program name ranks)
  add_executable(${name} ranks/${ranks}.cpp)
  target_link_libraries(${name} PRIVATE serigraph_cli ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

serigraph_program(serigraph one_rank)
add_executable(serigraph::program ALIAS serigraph)
install(TARGETS serigraph EXPORT serigraph)
set_target_properties(serigraph PROPERTIES EXPORT_NAME program)
if(SERIGRAPH_MPI)
  pkg_check_modules(OpenMPI REQUIRED IMPORTED_TARGET ompi-c)
  serigraph_program(serigraph-mpi mpi_ranks PkgConfig::OpenMPI)
  target_compile_definitions(serigraph-mpi PRIVATE OMPI_SKIP_MPICXX)
  install(TARGETS serigraph-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

# So that a program that is not installed finds them too.
if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/specs ${PROJECT_BINARY_DIR}/specs SYMBOLIC)
endif()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/specs DESTINATION ${CMAKE_INSTALL_DATADIR}/serigraph)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/latex/serigraph.sty DESTINATION ${CMAKE_INSTALL_DATADIR}/texmf/tex/latex/serigraph)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)

add_custom_command(TARGET serigraph POST_BUILD VERBATIM
  COMMAND serigraph --man > serigraph.1
  COMMAND serigraph --completion bash > serigraph.bash
  COMMAND serigraph --completion fish > serigraph.fish)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/serigraph.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/serigraph.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME serigraph)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/serigraph.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
