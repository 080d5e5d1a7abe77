# The Titanic figures are those of Hughes, Strong and Shenvi (2022), and of listing the class.

test_that("scores have their closed forms", {
  floret <- steq_learn(data.frame(A = c("x", "x", "x", "y")))
  expect_equal(steq_score(floret, "bdepu", 2), lbeta(4, 2) - lbeta(1, 1))
  expect_equal(steq_score(floret, "bic"), -2 * (3 * log(3 / 4) + log(1 / 4)) + log(4))
  expect_equal(BIC(floret), steq_score(floret, "bic"))
  expect_equal(steq_score(floret, alpha = c(2, 4))[2], lbeta(5, 3) - lbeta(2, 2))
  expect_equal(steq_score(titanic), -3995.253142, tolerance = 1e-9)
  expect_equal(steq_score(steq_with_priors(titanic, "cs-bdeu", 4), "bd"), steq_score(titanic, "cs-bdeu", 4))

  stages <- steq_stages(titanic)
  expect_equal(sum(stages$term[!duplicated(stages$stage)]), steq_score(titanic))
  expect_equal(stages$probability[stages$name %in% "child"], c(57, 52) / 109)
})

test_that("a size keeps all its digits", {
  expect_identical(as.character(steq_count(titanic)), "58472")
  expect_true(steq_count(titanic, "swap") == 3)

  # Schroeder's fourth problem for 20 leaves (OEIS A000311).
  size <- steq_count(steq_parse(paste0("a", 1:20, collapse = " + ")))
  expect_identical(as.character(size), "887094711304119347388416")
  expect_true(size > "887094711304119347388415")
  expect_false(size == "887094711304119347388417")
  expect_true(size > 9 && size < 1e24 && size > 0.5)
  expect_equal(log10(size), log10(8.870947113041193e23))
  expect_identical(max(sapply(c(steq_parse("a + b + c"), steq_parse("a + b + c + d")), steq_count)), 26)
  expect_output(print(size), "887,094,711,304")
})

test_that("what is cut short says so", {
  size <- quietly(steq_count(titanic, time_limit = 0))
  expect_false(attr(size, "exact"))
  expect_warning(steq_count(titanic, time_limit = 0), "lower bound", class = "steq_incomplete")
  expect_warning(found <- steq_explore(endless, time_limit = 0), class = "steq_incomplete")
  expect_false(found$complete)
  expect_warning(steq_orders(titanic, limit = 1), "first 1 of its 4", class = "steq_incomplete")
})

test_that("members come one at a time, each once", {
  members <- steq_members(steq_parse("a + b + c + d"))
  texts <- vapply(c(list(steq_next(members)), steq_take(members, Inf)), as.character, "")
  expect_length(unique(texts), 26)
  expect_length(texts, 26)
  expect_null(steq_next(members))
  expect_length(steq_take(steq_members(endless), 50), 50)
  expect_error(steq_next(steq_members(endless, "variables")), class = "steq_argument_error")
})

test_that("samples follow R's seed", {
  draw <- function(seed) {
    set.seed(seed)
    vapply(steq_sample(titanic, 3), as.character, "")
  }
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1), draw(2)))
  expect_true(steq_equiv(steq_sample(titanic, walk = TRUE)[[1]], titanic))
  expect_identical(summary(steq_smallest(steq_parse("a*(b + c) + d")))$situations, 1L)
})

test_that("exploring finds equal scores, and unequal ones", {
  found <- steq_explore(titanic, threads = 1)
  expect_true(found$complete && found$equal && found$size == 58472)
  expect_output(print(found), "58,472 members")

  found <- steq_explore(titanic, score = "cs-bdeu", limit = 100)
  expect_false(found$equal)
  expect_gt(abs(steq_score(found$mismatch, "cs-bdeu") - found$score), 1e-6)

  shards <- lapply(1:3, function(k) steq_explore(titanic, "variables", shard = c(k, 3)))
  expect_identical(steq_merge(shards)[c("listed", "complete")], list(listed = 11L, complete = TRUE))
  expect_warning(steq_merge(shards[-1]), class = "steq_incomplete")
})

test_that("moves lead from S1 to S3", {
  s3 <- steq_tree(steq_example("titanic-s3.json"))
  shape <- function(tree) sort(unname(leaf_counts(tree)) + 1000 * lengths(strsplit(names(leaf_counts(tree)), "/")))
  expect_identical(shape(steq_resize(steq_swap(titanic, c("Crew", "Passenger")), "Crew")), shape(s3))
  expect_identical(shape(steq_apply(titanic, steq_path(titanic, s3))), shape(steq_without_single_edges(s3)))

  for (tree in list(titanic, steq_tree(steq_example("six-atoms.poly")))) {
    moves <- steq_moves(tree)
    expect_gt(nrow(moves), 0)
    for (i in seq_len(nrow(moves))) expect_true(steq_equiv(steq_apply(tree, moves[i, ]), tree))
  }
  expect_true("exchange" %in% moves$kind)
  expect_match(attr(steq_equiv(quietly(steq_split_stages(tree)), tree), "reason"), "only")
})

test_that("orders, effects and independences are those of the model", {
  orders <- steq_orders(titanic)
  expect_length(orders, 4)
  expect_identical(steq_orders(titanic, before = c("Sex", "Role"))[[1]], c("Sex", "Role", "Age", "Survival"))
  expect_identical(sum(attr(orders, "pairs")$relation == "always"), 3L)
  expect_error(steq_reorder(titanic, rev(orders[[1]])), class = "steq_move_error")
  expect_identical(steq_reversals(titanic)$context, c("Role=Crew", "Role=Passenger, Age=Child"))

  effect <- steq_effect(titanic, "Role", "Survival")
  crew <- subset(effect$effects, set == "Crew" & outcome == "Yes")
  expect_equal(c(crew$drawn, crew$high), c(212 / 885, 1731 / 2201 * 192 / 862 + 470 / 2201 * 20 / 23))
  expect_identical(steq_effect(titanic, "Role", "Survival", before = effect$settled_by[[3]])$settled, "effect")
  expect_equal(steq_effect(titanic, "Role", "Survival", given = c(Sex = "Female"))$effects$low[1], 20 / 23)

  expect_identical(
    steq_independences(titanic)$statements, c("Age _||_ Sex | Role", "Survival _||_ Sex | Role, Age=Child")
  )
})
