foreach(subject model diagnosis)
  wsc_unit_test(${subject} SOURCES ${subject}_test.c LIBRARIES wsc_model)
endforeach()
