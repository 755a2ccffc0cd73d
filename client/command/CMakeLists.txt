pkg_check_modules(LIBXML_CLIENT REQUIRED IMPORTED_TARGET libxml-2.0)
pkg_check_modules(LIBZIP_CLIENT REQUIRED IMPORTED_TARGET libzip)

wsc_library(wsc_command console gather call features tolerances heal store USES wsc_proxy wsc_model)
target_sources(wsc_command PRIVATE build.c convert.c diagnose.c retrieve.c)
target_link_libraries(wsc_command
  PRIVATE wsc_step_read PkgConfig::LIBXML_CLIENT PkgConfig::LIBZIP_CLIENT)

add_executable(wsc main.c)
target_link_libraries(wsc PRIVATE wsc_strict wsc_command)
install(TARGETS wsc COMPONENT client)
