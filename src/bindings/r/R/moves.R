#' Swaps, resizes and exchanges
#'
#' These moves redraw a tree and keep its model. A path is the labels from the root, joined by `/`; `"/"` alone is the
#' root. With several paths, the move is made at each in turn.
#'
#' @inheritParams steq_score
#' @param moves One row of `steq_moves()`, or the rows of [steq_path()], which are applied in turn.
#' @param at The path to a situation; for an exchange, to any vertex.
#' @param edge A label of the partial twin, where a situation has several.
#' @param contract Paths from `at`, along which to contract. By default, a resize contracts all that it can.
#' @param group Expands instead, with the edges that have these labels under a new one.
#' @param by Expands instead, with a new edge for each value of this variable.
#' @param other The path to a vertex that takes the same labels as `at`, equally often.
#' @return `steq_moves()` gives a data frame with a row for each move. The others give a tree.
#'   `steq_split_stages()` splits each stage that a path meets twice, which gives another model.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' moves <- steq_moves(tree)
#' moves$description
#' steq_apply(tree, moves[1, ])
#' steq_resize(steq_swap(tree, c("Crew", "Passenger")), "Crew")
#' @export
steq_moves <- function(tree) {
  core("moves", tree = steq_tree(tree))
}

#' @rdname steq_moves
#' @export
steq_apply <- function(tree, moves) {
  if (!is.data.frame(moves)) fail("argument", "'moves' must be rows of steq_moves() or steq_path()")

  tree <- steq_tree(tree)
  for (i in seq_len(nrow(moves))) {
    at <- moves$at[[i]]
    tree <- core("apply", tree = tree, move = moves$kind[[i]], at = if (!anyNA(at)) at, labels = moves$labels[[i]])
  }
  tree
}

#' @rdname steq_moves
#' @export
steq_swap <- function(tree, at, edge = NULL) {
  core("swap", tree = steq_tree(tree), at = at, edge = edge)
}

#' @rdname steq_moves
#' @export
steq_resize <- function(tree, at, contract = NULL, group = NULL, by = NULL) {
  core("resize", tree = steq_tree(tree), at = at, contract = contract, group = group, by = by)
}

#' @rdname steq_moves
#' @export
steq_exchange <- function(tree, at, other) {
  core("exchange", tree = steq_tree(tree), at = at, other = other)
}

#' @rdname steq_moves
#' @export
steq_without_single_edges <- function(tree) {
  core("without_single_edges", tree = steq_tree(tree))
}

#' @rdname steq_moves
#' @export
steq_split_stages <- function(tree) {
  core("split_stages", tree = steq_tree(tree))
}

#' Are two trees one model?
#'
#' Outcomes are matched by name, and counts are ignored.
#'
#' @inheritParams steq_count
#' @param other Another tree.
#' @return `steq_equiv()` gives `TRUE`, or `FALSE` with the attribute `reason`. `steq_path()` gives moves for
#'   [steq_apply()] that turn the first tree into the second. They need not be the fewest.
#' @examples
#' s1 <- steq_tree(steq_example("titanic-s1.json"))
#' s3 <- steq_tree(steq_example("titanic-s3.json"))
#' steq_equiv(s1, s3)
#' steq_path(s1, s3)$description
#' @export
steq_equiv <- function(tree, other) {
  found <- core("equiv", tree = steq_tree(tree), other = steq_tree(other))
  structure(found$equivalent, reason = found$reason)
}

#' @rdname steq_equiv
#' @export
steq_path <- function(tree, other, time_limit = 10, max_memory = NULL) {
  core("path", tree = steq_tree(tree), other = steq_tree(other), time_limit = time_limit, max_memory = max_memory)
}
