AC_PREREQ([2.69])
AC_INIT([steq], [1.4.0])
AC_CONFIG_SRCDIR([src/steq.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl The search gains from vectorised copies.
: ${CFLAGS="-O3 -g"}
AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

dnl current:revision:age, by libtool's rules.
AC_SUBST([STEQ_LIBRARY_VERSION], [5:0:4])

AC_CHECK_TYPE([unsigned __int128], [], [AC_MSG_ERROR([steq needs a 64-bit target, with GCC or Clang])])
STEQ_PACKAGE([DEPS], [glib-2.0 >= 2.74 libcgraph libgvc jansson >= 2.11 gmp libzip zlib uchardet],
  [AC_MSG_ERROR([$DEPS_PKG_ERRORS
On Debian, ./bootstrap installs what is missing.])])
AC_CHECK_LIB([csv], [csv_init], [DEPS_LIBS="$DEPS_LIBS -lcsv -lm -pthread"],
  [AC_MSG_ERROR([libcsv is missing (Debian: libcsv-dev)])])
STEQ_GRAPHVIZ_FEATURES
STEQ_PACKAGE([TEST_DEPS], [cunit mpfr],
  [AC_MSG_WARN([CUnit or MPFR is missing, so the tests cannot be built])])

STEQ_CFLAGS="-std=c11 -pthread -Wall -Wextra -Wconversion"
dnl Lets calls within the library be inlined. It means something only for ELF.
STEQ_OPTIONAL_FLAG([-fno-semantic-interposition])
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
AS_IF([test "$enable_werror" = yes], [STEQ_CFLAGS="$STEQ_CFLAGS -Werror"])
AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers=LIST], [build with -fsanitize=LIST, such as address,undefined])])
AS_IF([test -n "$enable_sanitizers" && test "$enable_sanitizers" != no],
  [STEQ_CFLAGS="$STEQ_CFLAGS -fsanitize=$enable_sanitizers -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AC_SUBST([STEQ_CFLAGS])

AC_ARG_ENABLE([assertions], [AS_HELP_STRING([--enable-assertions], [check internal invariants])])
AS_IF([test "$enable_assertions" = yes], [AC_DEFINE([STEQ_ASSERTIONS], [1], [Check invariants])])

AC_ARG_ENABLE([portable], [AS_HELP_STRING([--enable-portable], [avoid the calls that only Linux has])])
AS_CASE([$host_os:$enable_portable], [linux*:|linux*:no],
  [AC_DEFINE([STEQ_LINUX], [1], [Use the calls that only Linux has])])

AC_ARG_ENABLE([narrow-float],
  [AS_HELP_STRING([--enable-narrow-float], [work out scores in double, not long double])])
STEQ_LOG_GAMMA
AS_IF([test "$enable_narrow_float" = yes || test "$ac_cv_have_decl_lgammal_r" = no],
  [AC_DEFINE([STEQ_NARROW_FLOAT], [1], [Work out scores in double])])

AC_CONFIG_FILES([Makefile src/steq.pc])
AC_OUTPUT
