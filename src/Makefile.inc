# Everything but the command line. The program and the tests link this, to reach past steq.h.
noinst_LTLIBRARIES = libcore.la
libcore_la_LIBADD = $(DEPS_LIBS)
libcore_la_SOURCES = \
  src/model/assemble.c src/model/atoms.c src/model/atoms.h src/model/atoms_match.c \
  src/model/base.c src/model/base.h src/model/builder.c src/model/builder.h src/model/generic.c \
  src/model/generic.h src/model/index.c src/model/index.h src/model/namer.c src/model/namer.h \
  src/model/path.c src/model/path.h src/model/phrase.c src/model/phrase.h src/model/pool.c \
  src/model/pool.h src/model/setkey.c src/model/setkey.h src/model/shape.c src/model/shape.h \
  src/model/signature.c src/model/signature.h src/model/sort.c src/model/text.c src/model/text.h \
  src/model/tree.c src/model/tree.h \
  src/detect/detect.c src/detect/detect.h src/detect/move_list.c src/detect/saturated.c \
  src/operate/moves.c src/operate/operate.h src/operate/request.c src/operate/request.h \
  src/operate/resize.c src/operate/step.c src/operate/step.h src/operate/swap.c \
  src/operate/walk.c src/operate/walk.h \
  src/score/prior.c src/score/rounded.c src/score/rounded.h src/score/score.c src/score/score.h \
  src/score/scorer.c \
  src/class/bfs.c src/class/by_rank.c src/class/checker.c src/class/checker.h src/class/crew.c \
  src/class/crew.h src/class/equivalence.c src/class/equivalence.h src/class/memory.c \
  src/class/neighbour.h src/class/queue.c src/class/queue.h src/class/ranking.c \
  src/class/ranking.h src/class/route.c src/class/search.c src/class/search.h \
  src/class/visited.c src/class/visited.h \
  src/class/census/census.c src/class/census/census.h src/class/census/members.c \
  src/class/census/neighbours.c src/class/census/skeleton.c src/class/census/skeleton.h \
  src/class/census/start.c src/class/census/start.h src/class/census/system.c \
  src/class/census/system.h src/class/census/universe.c src/class/census/universe.h \
  src/class/variables/members.c src/class/variables/orders.c src/class/variables/orders.h \
  src/class/variables/partition.c src/class/variables/reorder.c src/class/variables/splits.c \
  src/class/variables/splits.h src/class/variables/variables.c src/class/variables/variables.h \
  src/formats/cursor.c src/formats/cursor.h src/formats/dot_read.c src/formats/formats.h \
  src/formats/graph.c src/formats/graph.h src/formats/graph_survey.c src/formats/input.c \
  src/formats/input.h src/formats/json_read.c src/formats/json_write.c src/formats/load.c \
  src/formats/output.c src/formats/output.h src/formats/poly_read.c src/formats/poly_write.c \
  src/formats/prior_file.c src/formats/stagedtrees.c \
  src/formats/table/csv.c src/formats/table/header.c src/formats/table/header.h \
  src/formats/table/package.c src/formats/table/package.h src/formats/table/review.c \
  src/formats/table/rows.c src/formats/table/rows.h src/formats/table/table.c \
  src/formats/table/table.h src/formats/table/xlsx.c \
  src/learn/attach.c src/learn/cluster.c src/learn/dag.c src/learn/event_tree.c \
  src/learn/impose.c src/learn/learn.h src/learn/stages.c src/learn/stated.h \
  src/learn/statement.c \
  src/verify/case.c src/verify/generate.c src/verify/move_properties.c \
  src/verify/prior_properties.c src/verify/shrink.c src/verify/verify.c src/verify/verify.h \
  src/render/ceg.c src/render/class_graph.c src/render/class_graph.h src/render/layout.c \
  src/render/order_graph.c src/render/order_graph.h src/render/palette.c src/render/picture.h \
  src/render/save.c src/render/strip.c src/render/tidy.c src/render/tidy.h \
  src/render/tree_picture.c \
  src/render/report/findings.c src/render/report/gallery.c src/render/report/page.c \
  src/render/report/plots.c src/render/report/report.c src/render/report/report.h

lib_LTLIBRARIES = libsteq.la
libsteq_la_SOURCES =
libsteq_la_LIBADD = libcore.la
libsteq_la_LDFLAGS = -version-info $(STEQ_LIBRARY_VERSION) -export-symbols-regex '^steq_'
include_HEADERS = src/steq.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/steq.pc

bin_PROGRAMS = steq
steq_LDADD = libcore.la
steq_SOURCES = \
  src/cli/args.c src/cli/child_score.c src/cli/cli.h src/cli/common.c src/cli/convert.c \
  src/cli/count.c src/cli/draw.c src/cli/edit.c src/cli/equiv.c src/cli/explore.c \
  src/cli/explore.h src/cli/explore_listing.c src/cli/explore_summary.c src/cli/learn.c \
  src/cli/main.c src/cli/merge.c src/cli/moves.c src/cli/orders.c src/cli/print.c \
  src/cli/report.c src/cli/sample.c src/cli/score.c src/cli/verify.c

# The report's page, embedded as lists of bytes.
page_files = $(addprefix src/render/report/,page.html page.css page.js plots.js)
page_bytes = $(addsuffix .inc,$(page_files))
EXTRA_DIST += src/render/report/page.html src/render/report/page.css \
  src/render/report/page.js src/render/report/plots.js
CLEANFILES += $(page_bytes)
BUILT_SOURCES = $(page_bytes)
$(page_bytes): %.inc: %
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@.tmp && mv $@.tmp $@
