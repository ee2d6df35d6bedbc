ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE \
	-I$(srcdir) -I$(srcdir)/src -I$(srcdir)/src/api $(XML_CFLAGS)
AM_CFLAGS = $(CR_CFLAGS) $(OPENMP_CFLAGS)
EXTRA_DIST = bootstrap src/api/covroute.map
MOSTLYCLEANFILES =

# Each layer is a library of its own, so that a test can link the checker without a solver.
TRUSTED_LAYERS = libcerts.la libformats.la libmodel.la
SOLVER_LAYERS = libapi.la libcutlp.la libsolve.la
SYSTEM_LIBS = $(GLPK_LIBS) $(XML_LIBS) $(GMP_LIBS) -lm
noinst_LTLIBRARIES = $(TRUSTED_LAYERS) $(SOLVER_LAYERS) libstress.la

lib_LTLIBRARIES = libcovroute.la
libcovroute_la_SOURCES =
libcovroute_la_LIBADD = $(SOLVER_LAYERS) $(TRUSTED_LAYERS) $(SYSTEM_LIBS)
libcovroute_la_LDFLAGS = -version-info 1:0:0 -no-undefined
if HAVE_VERSION_SCRIPT
libcovroute_la_LDFLAGS += -Wl,--version-script=$(srcdir)/src/api/covroute.map
else
libcovroute_la_LDFLAGS += -export-symbols-regex '^covroute_'
endif
include_HEADERS = src/api/covroute.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = covroute.pc

# The program carries the library inside it, so it runs from any prefix without ldconfig.
bin_PROGRAMS = covroute
covroute_LDADD = libstress.la $(SOLVER_LAYERS) $(TRUSTED_LAYERS) $(SYSTEM_LIBS)

include src/model/local.am
include src/formats/local.am
include certs/local.am
include src/solve/local.am
include lp/local.am
include src/api/local.am
include src/stress/local.am
include src/cli/local.am
include tests/local.am
include doc/local.am
