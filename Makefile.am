ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -Isrc/render/report $(DEPS_CFLAGS)
AM_CFLAGS = $(STEQ_CFLAGS)
AM_DISTCHECK_CONFIGURE_FLAGS = --enable-werror
CLEANFILES =
EXTRA_DIST = bootstrap LICENSE README.md

include src/Makefile.inc
