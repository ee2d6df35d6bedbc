ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE \
	-I$(srcdir) -I$(srcdir)/src -I$(srcdir)/src/api $(XML_CFLAGS)
AM_CFLAGS = $(CR_CFLAGS) $(OPENMP_CFLAGS)

# Each layer is a library of its own, so that a test can link the checker without a solver.
noinst_LTLIBRARIES = libmodel.la libformats.la libcerts.la libsolve.la libcutlp.la libapi.la \
	libstress.la
libmodel_la_LIBADD = $(GMP_LIBS)
libformats_la_LIBADD = $(XML_LIBS)
libcutlp_la_LIBADD = $(GLPK_LIBS)
TRUSTED_LAYERS = libcerts.la libformats.la libmodel.la
ALL_LAYERS = libapi.la libcutlp.la libsolve.la $(TRUSTED_LAYERS)

lib_LTLIBRARIES = libcovroute.la
libcovroute_la_SOURCES =
libcovroute_la_LIBADD = $(ALL_LAYERS)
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
covroute_LDADD = libstress.la $(ALL_LAYERS)

libmodel_la_SOURCES =
libformats_la_SOURCES =
libcerts_la_SOURCES =
libsolve_la_SOURCES =
libcutlp_la_SOURCES =
libapi_la_SOURCES =
libstress_la_SOURCES =
covroute_SOURCES =
UNIT_TESTS =
SCRIPT_TESTS =
EXTRA_PROGRAMS =
EXTRA_DIST = bootstrap src/api/covroute.map tests/cases $(SCRIPT_TESTS)

# A unit test tests/unit/NAME_test is built from tests/unit/NAME_test.c.
LDADD = libsupport.la libstress.la $(ALL_LAYERS) $(CMOCKA_LIBS)
TESTS = $(SCRIPT_TESTS)
if HAVE_CMOCKA
check_LTLIBRARIES = libsupport.la
check_PROGRAMS = $(UNIT_TESTS)
TESTS += $(UNIT_TESTS)
endif
libsupport_la_SOURCES =
TEST_EXTENSIONS = .sh
SH_LOG_COMPILER = $(SHELL)
AM_TESTS_ENVIRONMENT = COVROUTE='$(abs_builddir)/covroute' COVROUTE_SOURCE='$(abs_srcdir)'; \
	export COVROUTE COVROUTE_SOURCE;

include src/core.am
include src/formats.am
include src/lp.am
include src/spanner.am
include src/search.am
include src/audit.am
include src/front.am
include src/tests.am
