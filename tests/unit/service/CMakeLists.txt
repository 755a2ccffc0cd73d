foreach(name config framing input migration)
  wsc_unit_test(service_${name} SOURCES ${name}_test.c LIBRARIES wsc_service)
endforeach()
wsc_unit_test(service_sandbox SOURCES sandbox_test.c LIBRARIES wsc_sandbox)
