# SPDX-License-Identifier: GPL-3.0-or-later
# GRC's block descriptions cannot include one another, so what they share is kept in parts/ and
# put in here: @NAME@ stands for the file parts/NAME.*, in lower case.

file(GLOB parts CONFIGURE_DEPENDS parts/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parts})
foreach(part IN LISTS parts)
    get_filename_component(name ${part} NAME_WE)
    string(TOUPPER ${name} name)
    file(READ ${part} text)
    string(REGEX REPLACE "\n$" "" ${name} "${text}")
endforeach()

# A definition has the callbacks of a block, for each of its parallel coders.
string(REPLACE "- set_" "- ${FOR_EACH_CODER}.set_"
    DECODER_DEFINITION_CALLBACKS "${DECODER_CALLBACKS}")

file(GLOB templates CONFIGURE_DEPENDS *.block.yml.in)
foreach(template IN LISTS templates)
    get_filename_component(block ${template} NAME_WLE)
    configure_file(${template} blocks/${block} @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/blocks/${block} DESTINATION share/gnuradio/grc/blocks)
endforeach()
