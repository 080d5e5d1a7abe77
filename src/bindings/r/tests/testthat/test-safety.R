test_that("a score in R is used for each member", {
  seen <- 0
  aic <- function(tree) {
    seen <<- seen + 1
    steq_score(tree, "log-likelihood") - summary(tree)$parameters
  }
  expect_true(steq_explore(titanic, "variables", aic)$equal)
  expect_gte(seen, 11)
  expect_identical(steq_verify(aic, trials = 50)$failures, 0L)

  found <- steq_verify(function(tree) summary(tree)$situations, trials = 50)
  expect_false(summary(found$before)$situations == summary(found$after)$situations)
})

test_that("an error in a score comes back as that error", {
  own <- errorCondition("mine", class = "own_error", detail = 42)
  calls <- 0
  failing <- function(tree) {
    calls <<- calls + 1
    if (calls == 3) stop(own)
    1
  }
  expect_identical(tryCatch(steq_explore(titanic, score = failing), error = identity), own)
  expect_identical(calls, 3)

  expect_error(steq_verify(function(tree) stop(own)), class = "own_error")
  expect_identical(callCC(function(leave) steq_explore(titanic, score = function(tree) leave("left"))), "left")
  expect_error(steq_explore(titanic, score = function(tree) "1"), "one number")
  expect_error(steq_explore(titanic, score = function(tree) NA_real_), class = "steq_score_error")
})

test_that("an error in a score leaks nothing", {
  wide <- steq_parse(paste0("a", 1:5000, collapse = " + "))
  fail_often <- function(times) {
    # Any other error would mean that no search had begun, so it is not caught.
    failing <- function(tree) stop(errorCondition("no", class = "own_error"))
    caught <- replicate(times, tryCatch(steq_explore(wide, score = failing, limit = 5), own_error = function(e) TRUE))
    expect_identical(caught, rep(TRUE, times))
  }
  fail_often(100)
  before <- resident_mb()

  # Each search holds copies of the tree, of over half a megabyte.
  for (round in 1:3) {
    fail_often(100)
    after <- resident_mb()
  }
  expect_lt(after - before, 60)
})

test_that("Ctrl-C interrupts long work, and R goes on", {
  interrupted <- function(work) {
    signal <- sprintf("(sleep 0.3; kill -INT %d)", Sys.getpid())
    tryCatch({
      system(signal, wait = FALSE)
      work
      FALSE
    }, interrupt = function(condition) TRUE)
  }

  # R would also take the signal once the work had run to its time limit, so it must end sooner.
  started <- Sys.time()
  expect_true(interrupted(steq_explore(endless, limit = Inf, threads = 2, time_limit = 60)))
  expect_lt(as.numeric(Sys.time() - started, units = "secs"), 50)
  expect_true(interrupted(steq_verify(trials = 1e12)))
  expect_identical(as.character(steq_count(titanic)), "58472")
})

test_that("bad arguments and files are errors with a class", {
  expect_error(steq_tree("no such file.json"), "no such file.json: cannot read", class = "steq_io_error")
  expect_error(steq_parse("a + (", "mine"), "^mine:1", class = "steq_input_error")
  expect_error(steq_count(titanic, "swaps"), "one of 'all', 'swap', 'variables'", class = "steq_argument_error")
  expect_error(steq_score(titanic, alpha = -1), "'alpha' must be", class = "steq_argument_error")
  expect_error(steq_sample(titanic, -1), "'n' must be", class = "steq_argument_error")
  expect_error(steq_swap(titanic, NA_character_), "'at' must not be NA", class = "steq_argument_error")
  expect_error(steq_sample(titanic, 2e9), "more memory", class = "steq_limit_error")
  expect_error(steq_count(structure(list(1), class = "steq_tree")), "must be one text")
})

test_that("trees survive saving, and what does not says so", {
  file <- tempfile()
  saveRDS(list(steq_with_priors(titanic), steq_members(titanic)), file)
  saved <- readRDS(file)
  expect_equal(steq_score(saved[[1]], "bd"), -3995.253142, tolerance = 1e-9)
  expect_error(steq_next(saved[[2]]), "do not survive saving")

  steq_save(titanic, file <- tempfile(fileext = ".dot"))
  expect_identical(leaf_counts(steq_tree(file)), leaf_counts(titanic))
})

test_that("every conversion holds up under gctorture", {
  small <- steq_parse("a + b + c")
  work <- function() {
    list(
      core("facts", tree = unserialize(serialize(steq_parse("a + b"), NULL))),
      core("moves", tree = small),
      core("orders", tree = titanic, before = factor(c("Sex", "Role")), limit = 5L),
      core("explore", tree = small, moves = "swap", score = function(tree) 1)[c("listed", "equal", "mismatch")],
      core("sample", tree = small, n = 1, moves = "all", seed = 1, walk = FALSE, steps = 1)[[1]]$json[1],
      .Call(c_call_operation, "explore", list(tree = small, moves = "all", time_limit = 0))$remarks,
      .Call(c_call_operation, "parse", list(text = "(", name = "x")),
      callCC(function(leave) core("explore", tree = small, moves = "all", score = function(tree) leave(7))),
      .Call(c_decode_png, core("draw", trees = small, kind = "tree", format = "png"))
    )
  }
  # By its third run a function has been compiled, which would take very long under torture.
  for (run in 1:3) expected <- work()

  gctorture(TRUE)
  tortured <- tryCatch(work(), finally = gctorture(FALSE))
  expect_identical(tortured, expected)
})
