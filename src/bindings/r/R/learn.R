#' Learn or state a staged tree
#'
#' Makes a tree with the variables in the order of the columns. Its stages are learned, or stated by `assume` or `dag`.
#'
#' @inheritParams steq_table
#' @inheritParams steq_count
#' @param ... More options for [steq_table()], by name.
#' @param score What the stages are learned by: `"bdepu"`, `"cs-bdeu"` or `"bic"`.
#' @param alpha The imaginary sample size. By default, the number of atoms, or 8 if `sparse`.
#' @param zeros `"structural"` leaves unseen combinations out, and `"sampling"` keeps them. By default they are left
#'   out, unless stated stages need them.
#' @param missing `"refuse"` missing values, `"drop"` their rows, or make them a `"category"`.
#' @param assume Statements, as in `"A _||_ B | C, D=value"`.
#' @param dag A Bayesian network, as in `"[A][B|A]"` or in DOT; or the name of its file.
#' @param saturated Merges nothing.
#' @param sparse Adds the prior on stages that [steq_discover()] uses.
#' @param best_order Tries every order of the columns.
#' @return A tree.
#' @examples
#' steq_learn(Titanic)
#' steq_learn(Titanic, dag = "[Class][Sex|Class][Survived|Class:Sex]")
#' @export
steq_learn <- function(data, ..., columns = NULL, count_column = NULL, score = "bdepu", alpha = NULL, zeros = NULL,
                       missing = "refuse", assume = NULL, dag = NULL, saturated = FALSE, sparse = FALSE,
                       best_order = FALSE, max_memory = NULL) {
  if (!is.null(dag) && is.null(columns) && !inherits(data, "steq_table")) columns <- core("network_order", dag = dag)

  core(
    "learn",
    data = table_of(data, columns, count_column, ...), score = score, alpha = alpha, zeros = zeros,
    missing = missing, assume = assume, dag = dag, saturated = saturated, sparse = sparse, best_order = best_order,
    max_memory = max_memory
  )
}

#' Which orders do the data support?
#'
#' Learns a model together with its order, and weighs the evidence for the order of each pair of variables. It assumes
#' independent rows, nothing unmeasured that drives two variables, and one order for all rows.
#'
#' @inheritParams steq_learn
#' @inheritParams steq_orders
#' @param alpha The first gives the result, and all is learned again at the others: by default a quarter of it, and
#'   four times it.
#' @param impossible A named vector of values that cannot occur together, or a list of such vectors.
#' @param zeros `"sampling"` keeps unseen combinations, and `"structural"` leaves them out.
#' @param threads By default, one for each processor.
#' @return A `steq_discovery`, which is a list of:
#' * `tree`, `order`, `order_count`, `parameters`: the best model, which asserts more than the data support.
#' * `claims`: the pairs whose `evidence`, a log posterior ratio, exceeds the `threshold`. A claim `survives` if it is
#'   made at every alpha.
#' * `pairs`: every pair, with its `verdict`, and whether the first `is_parent` of the second.
#' * `sensitivity`: the verdict and evidence at each alpha.
#' * `exhaustive`: whether every set of parents was tried.
#' @examples
#' found <- steq_discover(read.csv(steq_example("delays.csv")), count_column = "Count")
#' found
#' found$tree
#' @export
steq_discover <- function(data, ..., columns = NULL, count_column = NULL, alpha = 8, before = NULL, impossible = NULL,
                          zeros = "sampling", missing = "refuse", threads = NULL, max_memory = NULL) {
  combinations <- if (is.list(impossible) && is.null(names(impossible))) impossible else list(impossible)
  found <- core(
    "discover",
    data = table_of(data, columns, count_column, ...), alpha = alpha, before = in_twos(before),
    impossible = unlist(lapply(combinations, names_and_values, "impossible")), impossible_sizes = lengths(combinations),
    zeros = zeros, missing = missing, threads = threads, max_memory = max_memory
  )

  columns <- c("first", "second", "evidence", "survives", "rests_on_before")
  claims <- found$pairs[found$pairs$verdict == "supported", columns]
  found$claims <- data.frame(claims[order(-claims$evidence), ], row.names = NULL)
  found$order_count <- new_size(found$order_count)
  structure(c(found, list(before = before)), class = "steq_discovery")
}

# A second argument without a name could be either `columns` or `count_column`.
table_of <- function(data, .columns, .count_column, ...) {
  if (sum(nzchar(names(list(...)))) < ...length()) fail("argument", "all arguments after 'data' need their names")
  steq_table(data, columns = .columns, count_column = .count_column, ...)$handle
}

#' @export
plot.steq_discovery <- function(x, kind = "graph", ...) {
  plot(steq_tree(x), kind, ...)
  invisible(x)
}

#' @export
print.steq_discovery <- function(x, ...) {
  say(
    paste0("The best model has the order ", toString(x$order), ". Orders that draw it: ", format(x$order_count), "."),
    paste0(
      "The data put ", nrow(x$claims), " of ", counted(nrow(x$pairs), "pair"), " in order, with evidence above ",
      x$threshold, "."
    )
  )
  if (nrow(x$claims) > 0) print(x$claims, digits = 3, row.names = FALSE)
  say("This assumes independent rows, nothing unmeasured that drives two variables, and one order for all rows.")
  invisible(x)
}
