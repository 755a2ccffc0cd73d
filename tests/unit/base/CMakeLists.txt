foreach(subject base64 number)
  wsc_unit_test(${subject} SOURCES ${subject}_test.c LIBRARIES wsc_base)
endforeach()
