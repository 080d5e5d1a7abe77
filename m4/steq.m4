dnl STEQ_PACKAGE(PREFIX, MODULES, IF-MISSING)
dnl PKG_CHECK_MODULES, but with system headers, so that our strict warnings stay out of them.
AC_DEFUN([STEQ_PACKAGE], [
  PKG_CHECK_MODULES([$1], [$2], [], [$3])
  $1_CFLAGS=`echo " $[]$1_CFLAGS" | sed 's/ -I/ -isystem /g'`
])
