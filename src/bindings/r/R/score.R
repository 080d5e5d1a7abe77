#' Score a tree
#'
#' @param tree A tree, or anything that [steq_tree()] takes.
#' @param score `"bdepu"`, which is the default; `"cs-bdeu"`, `"cs-bdeu-situations"`, `"cs-bdeu-edges"`;
#'   `"log-likelihood"`; `"bic"`; `"bd"`, with the priors on the tree's edges; or `"bde"`, with a `prior`.
#' @param alpha The imaginary sample size. By default, the number of atoms.
#' @param prior The name of a file of prior path probabilities.
#' @param source A score whose priors to state, or another tree that has priors.
#' @return `steq_score()` gives a natural logarithm for each `alpha`. Higher is better, except for BIC. [logLik()], and
#'   so [AIC()] and [BIC()], work on trees too.
#'
#'   `steq_with_priors()` gives the tree with a weight on each edge. `steq_leaks()` gives a data frame of the situations
#'   at which those do not conserve mass. If there are none, every member of the class has that prior.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' steq_score(tree, "bdepu", alpha = 12)
#' weighted <- steq_with_priors(tree, "cs-bdeu", alpha = 4)
#' steq_score(weighted, "bd")
#' steq_leaks(weighted)
#' @export
steq_score <- function(tree, score = NULL, alpha = NULL, prior = NULL) {
  tree <- steq_tree(tree)
  at <- function(alpha) core("score", tree = tree, score = score, alpha = alpha, prior = as_path(prior))
  if (length(alpha) > 1) vapply(alpha, at, 0) else at(alpha)
}

#' @importFrom stats logLik
#' @export
logLik.steq_tree <- function(object, ...) {
  facts <- summary(object)
  structure(steq_score(object, "log-likelihood"), df = facts$parameters, nobs = facts$observations, class = "logLik")
}

#' @rdname steq_score
#' @export
steq_with_priors <- function(tree, source = "bdepu", alpha = NULL) {
  if (is.character(source)) {
    core("with_priors", tree = steq_tree(tree), score = source, alpha = alpha)
  } else {
    core("with_priors", tree = steq_tree(tree), source = source)
  }
}

#' @rdname steq_score
#' @export
steq_leaks <- function(tree) {
  core("leaks", tree = steq_tree(tree))
}

#' Check a score over a class
#'
#' `steq_explore()` scores each member from its own tree, and compares it with the start. `steq_merge()` checks and adds
#' up the shards of one such job. [steq_members()] gives the members themselves.
#'
#' @inheritParams steq_score
#' @inheritParams steq_count
#' @param score The name of a score, as for [steq_score()], or a function from a tree to a number.
#' @param limit The most members to list, or `Inf`. By default, a class of over five million is spot-checked.
#' @param shard `c(k, n)` takes slice k of n.
#' @param threads By default, one for each processor.
#' @param time_limit The seconds allowed. By default there is no limit.
#' @param shards A list of explorations with `shard`, or their JSON.
#' @return A list, of class `steq_exploration` from `steq_explore()`:
#' * `listed`, `spot_checks`: how many members were checked.
#' * `complete`, `stopped`, `size`: whether those are the whole class, why not, and its size.
#' * `proved`: `FALSE` if the list only followed moves, and those are not known to reach the whole class.
#' * `score`: that of the start. `equal` and `spread` speak only of the members that were checked.
#' * `mismatch`: the first member that does not agree, or `NULL`.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' steq_explore(tree, threads = 1)
#' steq_explore(tree, score = function(member) summary(member)$situations, limit = 100)
#' steq_merge(lapply(1:2, function(k) steq_explore(tree, "variables", shard = c(k, 2))))$listed
#' @export
steq_explore <- function(tree, moves = "all", score = NULL, alpha = NULL, prior = NULL, limit = NULL, shard = NULL,
                         threads = NULL, time_limit = NULL, max_memory = NULL) {
  found <- core(
    "explore",
    tree = steq_tree(tree), moves = moves, score = score, alpha = alpha, prior = as_path(prior),
    limit = limit, shard = shard, threads = threads, time_limit = time_limit, max_memory = max_memory
  )
  if (!is.null(found$size)) found$size <- new_size(found$size)
  structure(found, class = "steq_exploration")
}

#' @rdname steq_explore
#' @export
steq_merge <- function(shards) {
  texts <- lapply(shards, function(shard) if (inherits(shard, "steq_exploration")) shard$shard else shard)
  if (any(lengths(texts) == 0)) fail("argument", "only explorations with 'shard' can be merged")
  core("merge", shards = texts)
}

#' @export
print.steq_exploration <- function(x, ...) {
  say(x$summary)
  invisible(x)
}

#' Test a score on random trees
#'
#' Tests that the moves keep a score. The first failure is shrunk to a small counterexample.
#'
#' @inheritParams steq_explore
#' @param tree If given, the trials are the steps of one random walk from it.
#' @param trials How many trees to try.
#' @param seed The seed of steq's random numbers.
#' @param alpha By default it is random or, with a `tree`, the number of atoms.
#' @param square_free Leaves out the random trees in which a path meets a stage twice.
#' @return A `steq_verification`: a list of `trials`, `failures`, a data frame of `checks`, and for a counterexample the
#'   trees `before` and `after` the move.
#' @examples
#' aic <- function(tree) steq_score(tree, "log-likelihood") - summary(tree)$parameters
#' steq_verify(aic, trials = 100)
#' steq_verify("cs-bdeu")$before
#' @export
steq_verify <- function(score = NULL, tree = NULL, trials = 10000, seed = 1, alpha = NULL, prior = NULL,
                        square_free = FALSE) {
  found <- core(
    "verify",
    tree = if (!is.null(tree)) steq_tree(tree), score = score, alpha = alpha, prior = as_path(prior),
    trials = trials, seed = seed, square_free = square_free
  )
  structure(found, class = "steq_verification")
}

#' @export
print.steq_verification <- function(x, ...) {
  writeLines(x$summary)
  invisible(x)
}
