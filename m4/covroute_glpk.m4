# CR_REQUIRE_GLPK: sets GLPK_LIBS, or stops. glp_config dates the library to 4.61 or later.
AC_DEFUN([CR_REQUIRE_GLPK], [
  CR_FIND_LIBRARY([GLPK], [glpk], [glpk.h], [glp_config],
    [AC_MSG_ERROR([GLPK 4.61 or later is missing. Install libglpk-dev (Debian, Ubuntu) or glpk-devel (Fedora), or pass --with-glpk=PREFIX.])])
])
