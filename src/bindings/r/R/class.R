#' Count a class
#'
#' Counts without listing. Past the time or the memory, the result is a lower bound, with a warning.
#'
#' @inheritParams steq_score
#' @param moves The class: `"all"`; `"swap"`, for those with the same polynomial; or `"variables"`, for the members that
#'   keep the variables whole.
#' @param time_limit The seconds allowed.
#' @param max_memory The bytes allowed. By default, half of what there is.
#' @return A `steq_size`, which is a whole number of any length. `as.character()` gives all its digits, and comparisons
#'   use them all. Otherwise it is a double, which is `Inf` past 1e308. The attribute `exact` is `FALSE` for a lower
#'   bound.
#' @examples
#' steq_count(steq_example("titanic-s1.json"))
#' size <- steq_count(steq_parse(paste0("a", 1:30, collapse = " + ")))
#' as.character(size)
#' size > 1e40
#' @export
steq_count <- function(tree, moves = "all", time_limit = 10, max_memory = NULL) {
  new_size(core("count", tree = steq_tree(tree), moves = moves, time_limit = time_limit, max_memory = max_memory))
}

#' Members of a class
#'
#' `steq_members()` is a lazy iterator, so it works on a class that is far too large to list. `steq_sample()` draws
#' members uniformly, which needs the count, and `steq_smallest()` finds one with the fewest situations.
#'
#' @inheritParams steq_count
#' @param members An iterator from `steq_members()`.
#' @param n How many members. For `steq_take()`, `Inf` is all the rest.
#' @param seed By default it is drawn from R's generator, so that [set.seed()] decides.
#' @param walk,steps Takes a random walk instead, with so many moves between members. It needs no count, and is not
#'   uniform.
#' @return `steq_next()` gives a tree, or `NULL` after the last. `steq_take()` and `steq_sample()` give lists of trees.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' members <- steq_members(tree, "swap")
#' while (!is.null(member <- steq_next(members))) print(steq_score(member, "cs-bdeu"))
#'
#' steq_take(steq_members(tree), 2)
#' steq_sample(tree, 2, seed = 7)
#' steq_smallest(tree)
#' @export
steq_members <- function(tree, moves = "all", max_memory = NULL) {
  handle <- core("members", tree = steq_tree(tree), moves = moves, max_memory = max_memory)
  structure(list(handle = handle), class = "steq_members")
}

#' @rdname steq_members
#' @export
steq_next <- function(members) {
  core("next", members = if (inherits(members, "steq_members")) members$handle)
}

#' @rdname steq_members
#' @export
steq_take <- function(members, n) {
  if (!is.numeric(n) || length(n) != 1 || is.na(n)) fail("argument", "'n' must be one number")

  taken <- list()
  while (length(taken) < n) {
    member <- steq_next(members)
    if (is.null(member)) break
    taken[[length(taken) + 1]] <- member
  }
  taken
}

#' @export
print.steq_members <- function(x, ...) {
  say("An iterator over the members of a class, for steq_next() and steq_take()")
  invisible(x)
}

#' @rdname steq_members
#' @export
steq_sample <- function(tree, n = 1, moves = "all", seed = NULL, walk = FALSE, steps = 1000, time_limit = 10,
                        max_memory = NULL) {
  if (is.null(seed)) seed <- sample.int(.Machine$integer.max, 1)
  core(
    "sample",
    tree = steq_tree(tree), n = n, moves = moves, seed = seed, walk = walk, steps = steps, time_limit = time_limit,
    max_memory = max_memory
  )
}

#' @rdname steq_members
#' @export
steq_smallest <- function(tree, moves = "all", time_limit = 10, max_memory = NULL) {
  core("smallest", tree = steq_tree(tree), moves = moves, time_limit = time_limit, max_memory = max_memory)
}
