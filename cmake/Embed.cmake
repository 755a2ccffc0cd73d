# wsc_embed(TARGET SYMBOL FILE...) compiles the files into the target, as
#   const wsc_embedded_file SYMBOL[];   (base/embedded_file.h; ends with a NULL name)
# The build runs this same file as a script to write the C source.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(wsc_embed target symbol)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
    add_custom_command(OUTPUT ${source}
      COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DSOURCE=${source} "-DFILES=${ARGN}"
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      VERBATIM)
    target_sources(${target} PRIVATE ${source})
  endfunction()
  return()
endif()

set(arrays "")
set(table "")
foreach(path IN LISTS FILES)
  get_filename_component(name ${path} NAME)
  string(MAKE_C_IDENTIFIER "file_${name}" array)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}0};\n")
  string(APPEND table "    {\"${name}\", (const char *)${array}, sizeof ${array} - 1},\n")
endforeach()
file(WRITE ${SOURCE} "#include \"base/embedded_file.h\"\n${arrays}"
  "const wsc_embedded_file ${SYMBOL}[] = {\n${table}    {NULL, NULL, 0}};\n")
