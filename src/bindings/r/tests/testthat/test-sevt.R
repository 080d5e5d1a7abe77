levels <- list(Risk = c("low", "high"), Fall = c("no", "yes"), Care = c("a", "b", "c"))
stages <- list(Fall = c("1", "2"), Care = c("x", "x", "y", "x"))
cells <- expand.grid(rev(levels))[3:1]
data <- cells[rep(1:12, 1:12), ]
expected <- structure(1:12, names = do.call(paste, c(cells, sep = "/")))

test_that("an sevt brings its names, stages and counts", {
  tree <- steq_tree(fake_sevt(levels, stages, data))
  expect_identical(leaf_counts(tree), expected)
  expect_identical(summary(tree)$variables, names(levels))
  expect_equal(subset(steq_stages(tree), name == "Care:x")$count, c(1 + 4 + 10, 2 + 5 + 11, 3 + 6 + 12))
  expect_identical(summary(tree)$parameters, 7L)
})

test_that("counts go by the names of the levels", {
  shuffled <- as.data.frame(lapply(data, as.character))
  expect_warning(tree <- steq_tree(fake_sevt(levels, stages, shuffled)), "another order", class = "steq_data_warning")
  expect_identical(leaf_counts(tree), expected)

  unseen <- droplevels(data[data$Care != "b", ])
  expect_identical(leaf_counts(steq_tree(fake_sevt(levels, stages, unseen))), replace(expected, cells$Care == "b", 0L))
})

test_that("rows with NA are never dropped unasked", {
  data$Care[1] <- NA
  model <- fake_sevt(levels, stages, data)
  expect_error(steq_tree(model), "NA is in 1 row", class = "steq_input_error")
  expect_message(tree <- steq_tree(model, missing = "drop"), "left out 1 row")
  expect_identical(summary(tree)$observations, 77L)
})

test_that("models without data, of one variable, or with UNOBSERVED are taken", {
  bare <- structure(list(tree = levels, stages = stages), class = "sevt")
  expect_identical(summary(steq_tree(bare))$observations, 0L)
  expect_identical(leaf_counts(steq_tree(bare, data)), expected)
  expect_identical(leaf_counts(steq_tree(fake_sevt(levels[1], list(), data))), c(low = 21L, high = 57L))

  bare$stages$Care[3] <- "UNOBSERVED"
  expect_warning(steq_tree(bare), "UNOBSERVED", class = "steq_data_warning")
})

test_that("a member goes back as the parts of an sevt", {
  tree <- steq_tree(fake_sevt(levels, stages, data))
  parts <- sevt_parts(tree)
  expect_identical(parts[c("tree", "stages")], list(tree = levels, stages = stages))
  expect_equal(parts$counts, table(data))

  parts <- sevt_parts(steq_reorder(tree, c("Fall", "Risk", "Care")))
  expect_equal(parts$counts, table(data[c(2, 1, 3)]))
  expect_identical(parts$stages$Care, c("x", "y", "x", "x"))
})

test_that("a tree that stagedtrees cannot hold says why", {
  tree <- steq_tree(fake_sevt(levels, stages, data))
  expect_error(sevt_parts(titanic), "at Passenger/Male, Age has other values", class = "steq_argument_error")
  expect_error(sevt_parts(steq_resize(tree, "/")), "not the values of one variable")
  expect_error(sevt_parts(steq_tree(steq_example("three-tosses.json"))), "shares a stage with another variable")
  expect_error(sevt_parts(steq_swap(steq_tree(steq_example("independent-2x4.json")), "v0")), "needs one order")
})

test_that("stagedtrees fits what it is given", {
  skip_if_not_installed("stagedtrees")
  tree <- steq_tree(fake_sevt(levels, stages, data))
  model <- stagedtrees::as_sevt(steq_reorder(tree, c("Fall", "Risk", "Care")))
  expect_equal(BIC(model), steq_score(tree, "bic"))
  expect_true(steq_equiv(model, tree))
})
