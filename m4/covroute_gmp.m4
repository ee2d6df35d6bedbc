# CR_REQUIRE_GMP: sets GMP_LIBS, or stops. mpz_roinit_n dates the library to 6.0 or later.
AC_DEFUN([CR_REQUIRE_GMP], [
  CR_FIND_LIBRARY([GMP], [gmp], [gmp.h], [__gmpz_roinit_n],
    [AC_MSG_ERROR([GMP 6.0 or later is missing. Install libgmp-dev (Debian, Ubuntu) or gmp-devel (Fedora), or pass --with-gmp=PREFIX.])])
])
