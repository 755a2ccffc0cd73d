# What is installed beside the programs.
find_program(HELP2MAN help2man)

# The options come from --help, so they cannot fall behind.
function(wsc_manual program section)
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.${section})
  set(sections ${CMAKE_CURRENT_SOURCE_DIR}/man/${program}.h2m)
  add_custom_command(OUTPUT ${page}
    COMMAND ${HELP2MAN} --no-info --section ${section} --include ${sections} --output ${page}
            $<TARGET_FILE:${program}>
    DEPENDS ${program} ${sections}
    VERBATIM)
  add_custom_target(${program}-manual ALL DEPENDS ${page})
  # Optional, as the quick start builds only the programs.
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section} OPTIONAL)
endfunction()

if(HELP2MAN)
  wsc_manual(wsc 1)
  wsc_manual(wscd 8)
endif()

install(DIRECTORY ../wsdl ../xsd DESTINATION ${CMAKE_INSTALL_DATADIR}/wsc)
install(FILES haproxy.cfg wscd.conf ../tests/data/l-block.stp DESTINATION ${CMAKE_INSTALL_DATADIR}/wsc)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
configure_file(wscd.service.in wscd.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/wscd.service DESTINATION lib/systemd/system)
install(FILES wsc.sysusers DESTINATION lib/sysusers.d RENAME wsc.conf)
