pkg_check_modules(GSOAP_SERVICE REQUIRED IMPORTED_TARGET gsoap)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(SERVICE_LIBRARIES REQUIRED IMPORTED_TARGET openssl>=3 zlib libcrypt sqlite3>=3.35 libpq)
pkg_check_modules(SECCOMP REQUIRED IMPORTED_TARGET libseccomp)
find_program(WSDL2H wsdl2h REQUIRED)
find_program(SOAPCPP2 soapcpp2 REQUIRED)

set(wsdl ${PROJECT_SOURCE_DIR}/wsdl/wsc.wsdl)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
set(skeleton ${generated}/soapC.c ${generated}/soapServer.c)
add_custom_command(
  OUTPUT ${skeleton} ${generated}/soapH.h ${generated}/soapStub.h
  COMMAND ${CMAKE_COMMAND} -DWSDL=${wsdl} -DWSDL2H=${WSDL2H} -DSOAPCPP2=${SOAPCPP2}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/soap/Generate.cmake
  WORKING_DIRECTORY ${generated}
  DEPENDS ${wsdl} ${WSC_SCHEMAS} soap/Generate.cmake soap/typemap.dat
  COMMENT "Generating the server skeleton"
  VERBATIM)

# It handles a few elements a request, so optimising it would only slow the build.
add_library(wsc_skeleton OBJECT ${skeleton})
target_compile_options(wsc_skeleton PRIVATE -O0)
target_include_directories(wsc_skeleton SYSTEM PUBLIC ${generated})
target_link_libraries(wsc_skeleton PUBLIC PkgConfig::GSOAP_SERVICE)

# The code that wscd and the worker share.
add_library(wsc_arguments STATIC pool/arguments.c)
target_link_libraries(wsc_arguments PRIVATE wsc_strict PUBLIC wsc_model)

# The part of wscd that needs no generated code.
wsc_library(wsc_service state http access report store jobs)
target_sources(wsc_service PRIVATE
  pool/fork_server.c pool/pool.c pool/process.c pool/protocol.c pool/task.c soap/xml_input.c)
target_link_libraries(wsc_service
  PRIVATE wsc_strict PkgConfig::EXPAT unistring PUBLIC wsc_arguments PkgConfig::SERVICE_LIBRARIES)
set(worker_folder ${CMAKE_INSTALL_LIBEXECDIR}/wsc)
file(RELATIVE_PATH worker_from_wscd ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/wsc)
target_compile_definitions(wsc_service PRIVATE WSC_WORKER_FOLDER="${worker_from_wscd}")

add_executable(wscd
  contract.c connection_loop.c main.c page.c routes.c server.c setup.c
  soap/endpoint.c soap/envelope.c soap/message.c soap/operations.c soap/payload.c soap/reply.c
  soap/security.c soap/answer.c soap/job_operations.c soap/job_request.c soap/model_operations.c
  soap/task_specification.c)
wsc_embed(wscd wsc_contract_files ${wsdl} ${WSC_SCHEMAS})
find_path(THREE_FOLDER three.min.js PATHS /usr/share/javascript/three REQUIRED)
file(GLOB page CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/client/web/[a-z]*)
wsc_embed(wscd wsc_page_files ${page}
  ${THREE_FOLDER}/three.min.js ${THREE_FOLDER}/examples/js/controls/OrbitControls.js)
target_link_libraries(wscd PRIVATE wsc_strict wsc_service wsc_skeleton)

add_library(wsc_sandbox STATIC worker/sandbox.c)
target_link_libraries(wsc_sandbox PRIVATE wsc_strict PkgConfig::SECCOMP)

add_executable(wsc-worker worker/jobs.c worker/main.c worker/serving.c)
target_link_libraries(wsc-worker PRIVATE wsc_strict wsc_arguments wsc_adaptor wsc_sandbox)
add_dependencies(wscd wsc-worker)

install(TARGETS wscd)
install(TARGETS wsc-worker DESTINATION ${worker_folder})
