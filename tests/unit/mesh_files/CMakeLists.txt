foreach(subject scene picture)
  wsc_unit_test(mesh_${subject} SOURCES ${subject}_test.c boxes.c LIBRARIES wsc_mesh_files)
endforeach()
