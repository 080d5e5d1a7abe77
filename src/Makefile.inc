# Everything but the command line. Only the tests link this, to reach past the public headers.
noinst_LTLIBRARIES = libcore.la
libcore_la_LIBADD = $(DEPS_LIBS)
libcore_la_SOURCES = \
  src/base/base.c src/base/base.h src/base/big.c src/base/big.h src/base/budget.c \
  src/base/budget.h src/base/modular.c src/base/modular.h src/base/notes.c src/base/notes.h \
  src/base/platform.h src/base/platform_files.c src/base/platform_limits.c \
  src/base/platform_pages.c src/base/pool.c src/base/pool.h src/base/setkey.c src/base/setkey.h \
  src/base/random.c src/base/random.h \
  src/base/text.c src/base/text.h src/base/wide.h src/base/workers.c src/base/workers.h \
  src/model/assemble.c src/model/atoms.c src/model/atoms.h src/model/atoms_match.c \
  src/model/builder.c src/model/builder.h src/model/class.c src/model/class.h \
  src/model/edge_priors.c src/model/edge_priors.h src/model/generic.c src/model/generic.h \
  src/model/index.c src/model/index.h src/model/inspect.c src/model/learning.c src/model/learning.h src/model/public_learning.c \
  src/model/margin.c src/model/margin.h \
  src/model/namer.c src/model/namer.h src/model/origins.c src/model/origins.h src/model/path.c \
  src/model/path.h src/model/peers.c src/model/peers.h src/model/phrase.c src/model/phrase.h \
  src/model/public_builder.c src/model/shape.c src/model/shape.h src/model/signature.c \
  src/model/signature.h src/model/sort.c src/model/space.c src/model/space.h src/model/tree.c \
  src/model/tree.h \
  src/detect/detect.c src/detect/detect.h src/detect/move_list.c src/detect/saturated.c \
  src/operate/edit.c src/operate/exchange.c src/operate/moves.c src/operate/offers.c \
  src/operate/operate.h src/operate/patterns.c src/operate/patterns.h src/operate/public_walk.c \
  src/operate/request.c src/operate/request.h src/operate/resize.c src/operate/step.c \
  src/operate/step.h src/operate/swap.c src/operate/walk.c src/operate/walk.h \
  src/score/prior.c src/score/rounded.c src/score/rounded.h src/score/score.c src/score/score.h \
  src/score/scorer.c src/score/stated.c src/score/terms.c \
  src/order/factoring.c src/order/factors.c src/order/factors.h src/order/grounds.c src/order/grounds.h \
  src/order/orders.c \
  src/order/orders.h src/order/partition.c src/order/peel.c src/order/placements.c \
  src/order/precedence.c src/order/precedence.h src/order/prefix.h src/order/public_orders.c \
  src/order/public_orders.h src/order/ratios.c src/order/ratios.h src/order/reach.c \
  src/order/reach.h src/order/reorder.c src/order/split_steps.c src/order/splits.c \
  src/order/splits.h src/order/values.c src/order/values.h src/order/variable_members.c \
  src/order/variables.c src/order/variables.h \
  src/count/arrangements.c src/count/arrangements.h src/count/census.c src/count/census.h \
  src/count/closed_forms.c src/count/closed_forms.h src/count/cluster.c src/count/cluster.h \
  src/count/component.c src/count/component.h src/count/component_bound.c \
  src/count/component_plan.c src/count/component_sum.c src/count/deferral.c src/count/deferral.h \
  src/count/deferred_stages.c src/count/deferred_stages.h src/count/forests_random.c \
  src/count/label_sets.c src/count/label_sets.h src/count/moments.c src/count/moments.h \
  src/count/moments_choose.c src/count/monomials.c src/count/monomials.h src/count/most_drawings.c \
  src/count/most_drawings.h src/count/sketches.c src/count/sketches.h src/count/tree_count.h \
  src/count/upper_bound.c src/count/upper_bound.h \
  src/count/components_find.c src/count/diagram.c src/count/diagram.h src/count/drawings.c \
  src/count/drawings.h src/count/elimination.c src/count/elimination.h src/count/forests.c \
  src/count/forests.h src/count/hierarchies.c src/count/hierarchies.h src/count/hierarchy_blocks.c \
  src/count/hierarchy_blocks.h src/count/hierarchy_table.c src/count/hierarchy_table.h \
  src/count/interactions.c src/count/interactions.h src/count/layout.c src/count/layout.h \
  src/count/members.c src/count/outline.c src/count/outline.h src/count/public_ranking.c \
  src/count/ranking.c src/count/ranking.h \
  src/count/repeats/bases.c src/count/repeats/bases.h src/count/repeats/bound.c \
  src/count/repeats/bound.h src/count/repeats/class.c src/count/repeats/class.h \
  src/count/repeats/dealing.c src/count/repeats/dealing.h src/count/repeats/flows.c \
  src/count/repeats/flows.h src/count/repeats/members.c src/count/repeats/members.h \
  src/count/repeats/network.c src/count/repeats/network.h src/count/repeats/pieces.c \
  src/count/repeats/pieces.h src/count/repeats/plan.c src/count/repeats/plan.h \
  src/count/repeats/polynomial.c src/count/repeats/polynomial.h src/count/repeats/ranges.c \
  src/count/repeats/ranges.h src/count/repeats/regions.c src/count/repeats/regions.h \
  src/count/repeats/squares.c src/count/repeats/squares.h src/count/repeats/sum.c \
  src/count/repeats/sum.h src/count/repeats/symmetry.c src/count/repeats/symmetry.h \
  src/count/repeats/systems.c src/count/repeats/systems.h \
  src/explore/bfs.c src/explore/bfs.h src/explore/by_rank.c src/explore/by_rank.h \
  src/explore/checker.c src/explore/checker.h src/explore/findings.c src/explore/findings.h \
  src/explore/lineage.c src/explore/lineage.h src/explore/neighbour.h src/explore/results.c \
  src/explore/search.c src/explore/search.h src/explore/shards.c \
  src/explore/detours.c src/explore/detours.h src/explore/rebuilder.c src/explore/rebuilder.h \
  src/explore/shelf.c src/explore/shelf.h \
  src/explore/spot_check.c src/explore/spot_check.h src/explore/visited.c \
  src/explore/visited.h \
  src/equiv/equivalence.c src/equiv/equivalence.h src/equiv/move_path.c src/equiv/move_path.h \
  src/equiv/path_search.c src/equiv/rearrange.c src/equiv/side.c src/equiv/side.h \
  src/formats/colours.c src/formats/colours.h src/formats/cursor.c src/formats/cursor.h \
  src/formats/dot_read.c src/formats/encoding.c src/formats/encoding.h src/formats/formats.h \
  src/formats/graph.c src/formats/graph.h src/formats/graph_limits.c src/formats/gzip.c \
  src/formats/gzip.h src/formats/input.c src/formats/input.h src/formats/json_read.c \
  src/formats/json_write.c src/formats/load.c src/formats/output.c src/formats/output.h \
  src/formats/learning_json.c \
  src/formats/poly_names.c src/formats/poly_names.h src/formats/poly_read.c \
  src/formats/poly_write.c src/formats/prior_file.c src/formats/stagedtrees.c src/formats/writer.c \
  src/table/cells.c src/table/cells.h src/table/columns.c src/table/columns.h src/table/csv.c \
  src/table/csv.h src/table/delimiter.c src/table/gather.c src/table/header.c src/table/header.h \
  src/table/merged.c src/table/merged.h src/table/options.c src/table/options.h \
  src/table/package.c src/table/package.h src/table/read.c src/table/read.h src/table/review.c \
  src/table/review.h src/table/rows.c src/table/rows.h src/table/shape.c src/table/shape.h \
  src/table/table.c src/table/table.h src/table/totals.c src/table/totals.h src/table/workbook.c \
  src/table/workbook.h src/table/xlsx.c \
  src/learn/attach.c src/learn/best_order.c src/learn/best_staging.c src/learn/contexts.c \
  src/learn/contexts.h src/learn/dag.c src/learn/event_tree.c src/learn/gaps.c src/learn/gaps.h \
  src/learn/impose.c src/learn/labels.c src/learn/labels.h src/learn/learn.h src/learn/learner.c \
  src/learn/learner.h src/learn/merge_stages.c src/learn/naming.c src/learn/naming.h \
  src/learn/stages.c src/learn/staging.h src/learn/stated.h src/learn/statement.c \
  src/discover/associations.c src/discover/associations.h src/discover/best_model.c \
  src/discover/best_model.h src/discover/canonical.c src/discover/challenge.c \
  src/discover/challenge.h src/discover/climb.c src/discover/climb.h src/discover/dag.c \
  src/discover/dag.h src/discover/design.c src/discover/design.h src/discover/dirichlet.h \
  src/discover/discovery.c src/discover/discovery.h src/discover/families.c \
  src/discover/families.h src/discover/findings.c src/discover/gates.c src/discover/gates.h \
  src/discover/knowledge.c src/discover/knowledge.h src/discover/learn_sparse.c \
  src/discover/logit.c src/discover/logit.h src/discover/logs.h src/discover/marginal.c \
  src/discover/marginal.h src/discover/model.c src/discover/model.h src/discover/model_orders.c \
  src/discover/model_orders.h src/discover/model_tree.c src/discover/options.c \
  src/discover/options.h src/discover/ordering.c src/discover/ordering.h src/discover/parents.c \
  src/discover/parents.h src/discover/paths.c src/discover/paths.h src/discover/posterior.c \
  src/discover/posterior.h src/discover/record.c \
  src/discover/remarks.c src/discover/run.c src/discover/run.h \
  src/discover/sample.c src/discover/sample.h src/discover/search.c src/discover/search.h \
  src/discover/smooth.c src/discover/smooth.h src/discover/support.c src/discover/tallies.c \
  src/discover/tallies.h src/discover/ties.c src/discover/ties.h \
  src/depend/block.c src/depend/block.h src/depend/box.c src/depend/box.h src/depend/chart.c \
  src/depend/chart.h src/depend/cover.c src/depend/cover.h src/depend/independences.c \
  src/depend/independences.h src/depend/sentences.c src/depend/sentences.h src/depend/zeros.c src/depend/zeros.h \
  src/effect/answers.c src/effect/answers.h src/effect/doubts.c src/effect/fits.c \
  src/effect/fits.h src/effect/reading.c src/effect/reading.h src/effect/sharp.c src/effect/sharp.h \
  src/effect/by_class.c src/effect/by_class.h src/effect/by_orders.c src/effect/by_orders.h \
  src/effect/cut.c src/effect/cut.h src/effect/effect.c src/effect/effect.h src/effect/extremes.c \
  src/effect/interval.c src/effect/known.c src/effect/known.h src/effect/masses.c \
  src/effect/masses.h src/effect/posterior.c src/effect/public_effect.c src/effect/study.c \
  src/effect/study.h src/effect/query.c src/effect/query.h src/effect/verdict.c \
  src/estimate/dags.c src/estimate/dags.h src/estimate/estimate.c src/estimate/estimate.h \
  src/estimate/figures.c src/estimate/problem.c src/estimate/problem.h \
  src/estimate/public_estimate.c src/estimate/strata.c src/estimate/strata.h \
  src/verify/case.c src/verify/generate.c src/verify/move_properties.c \
  src/verify/prior_properties.c src/verify/property.c src/verify/results.c src/verify/shrink.c \
  src/verify/verify.c src/verify/verify.h \
  src/render/ceg.c src/render/class_graph.c src/render/class_graph.h src/render/graphviz.c \
  src/render/legend.c src/render/legend.h \
  src/render/order_graph.c src/render/order_graph.h src/render/palette.c src/render/picture.h \
  src/render/public_picture.c src/render/save.c src/render/strip.c src/render/tidy.c \
  src/render/tidy.h src/render/tree_picture.c src/render/variable_graph.c \
  src/render/variable_graph.h \
  src/render/report/effects.c src/render/report/estimates.c \
  src/render/report/evidence.c src/render/report/findings.c \
  src/render/report/gallery.c src/render/report/markup.c src/render/report/packed_tree.c \
  src/render/report/packed_tree.h src/render/report/page.c src/render/report/plots.c \
  src/render/report/public_report.c src/render/report/readings.c src/render/report/report.c \
  src/render/report/report.h src/render/report/stage_tables.c src/render/report/svg.c

lib_LTLIBRARIES = libsteq.la
libsteq_la_SOURCES =
libsteq_la_LIBADD = libcore.la
libsteq_la_LDFLAGS = -version-info $(STEQ_LIBRARY_VERSION) -export-symbols-regex '^steq_'
include_HEADERS = src/steq.h
pkginclude_HEADERS = \
  src/steq/base.h src/steq/budget.h src/steq/builder.h src/steq/discover.h src/steq/effect.h \
  src/steq/estimate.h src/steq/independences.h src/steq/learn.h src/steq/moves.h src/steq/orders.h src/steq/picture.h \
  src/steq/ranking.h src/steq/score.h src/steq/search.h src/steq/table.h src/steq/tree.h \
  src/steq/verify.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/steq.pc

# The program sees only what libsteq exports. It is linked twice: once to install, and once to run
# from the build tree, without the shell wrapper that libtool would put around it.
bin_PROGRAMS = installed/steq
installed_steq_SOURCES =
installed_steq_LDADD = $(cli_libraries)
installed_steq_LDFLAGS = -R $(libdir)
noinst_PROGRAMS = steq
steq_SOURCES =
steq_LDADD = $(cli_libraries)
steq_LDFLAGS = -no-install

cli_libraries = libcli.la libsteq.la $(DEPS_LIBS)
noinst_LTLIBRARIES += libcli.la
libcli_la_SOURCES = \
  src/cli/args.c src/cli/args.h src/cli/child_score.c src/cli/child_score.h src/cli/cli.h \
  src/cli/convert.c src/cli/count.c src/cli/discover.c src/cli/discover_json.c \
  src/cli/discover_options.c src/cli/discover_options.h src/cli/effect_query.c \
  src/cli/effect_query.h src/cli/estimate.c \
  src/cli/discover_pairs.c src/cli/discover_pairs.h src/cli/discover_summary.c \
  src/cli/discover_summary.h src/cli/draw.c src/cli/edit.c src/cli/effect.c \
  src/cli/effect_summary.c src/cli/effect_summary.h src/cli/equiv.c src/cli/explore.c \
  src/cli/explore_listing.c src/cli/explore_listing.h src/cli/explore_summary.c \
  src/cli/explore_summary.h src/cli/independences.c src/cli/interrupts.c src/cli/interrupts.h \
  src/cli/knowledge.c src/cli/knowledge.h src/cli/learn.c src/cli/load.c src/cli/load.h \
  src/cli/main.c src/cli/merge.c src/cli/meter.c src/cli/meter.h src/cli/moves.c src/cli/options.c \
  src/cli/options.h src/cli/orders.c src/cli/print.c src/cli/print.h src/cli/priors.c \
  src/cli/priors.h src/cli/report.c src/cli/report.h src/cli/sample.c src/cli/score.c \
  src/cli/verify.c src/cli/words.c src/cli/words.h

# The report's page, embedded as lists of bytes.
page_files = src/render/report/page.html src/render/report/page.css src/render/report/dom.js \
  src/render/report/effects.js src/render/report/estimates.js \
  src/render/report/gallery.js src/render/report/page.js \
  src/render/report/plots.js src/render/report/tree.js
page_bytes = $(addsuffix .inc,$(page_files))
EXTRA_DIST += $(page_files)
CLEANFILES += $(page_bytes)
BUILT_SOURCES = $(page_bytes)
$(page_bytes): %.inc: %
	$(AM_V_GEN)$(MKDIR_P) $(@D) && od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@.tmp && mv $@.tmp $@
