wsc_unit_test(space SOURCES space_test.c LIBRARIES wsc_model)
