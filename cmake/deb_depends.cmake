# Run by CPack on the staged files: asks dpkg what the command and the library need.
file(GLOB_RECURSE binaries ${CPACK_TEMPORARY_DIRECTORY}/*/bin/trimpack)
set(scratch ${CPACK_TOPLEVEL_DIRECTORY}/shlibdeps)
file(WRITE ${scratch}/debian/control "")
list(FILTER binaries INCLUDE REGEX "/bin/trimpack$")
execute_process(COMMAND dpkg-shlibdeps -O ${binaries} WORKING_DIRECTORY ${scratch} OUTPUT_VARIABLE found
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "shlibs:Depends=" "" CPACK_DEBIAN_PACKAGE_DEPENDS "${found}")
