#' Staged trees
#'
#' `steq_tree()` takes a model of \pkg{stagedtrees}, with its variables, stages and counts, or reads a file in JSON, DOT
#' or polynomial form. `steq_parse()` reads the same from text. Every function that takes a `tree` takes an `sevt` too.
#'
#' Counts are matched to levels by name. With `lambda` above 0, the likelihood of \pkg{stagedtrees} is of smoothed
#' probabilities, and steq's is not.
#'
#' @param x An `sevt`, the name of a file, or the result of [steq_discover()]. For the others, a tree; `steq_save()`
#'   takes a picture too.
#' @param data Fresh counts: a data frame, table or file, as for [steq_table()]. A tree without variables gets those of
#'   the columns that fit it.
#' @param missing What becomes of rows with a missing value: `"refuse"` or `"drop"`. \pkg{stagedtrees} counts such a
#'   row as far as it goes, and steq cannot.
#' @param ... For `steq_tree()`, passed to [steq_table()]. Otherwise not used.
#' @param text The lines of a model.
#' @param name What messages call the tree. For `steq_example()`, a file's name, or `NULL` to list them.
#' @param file A name that ends in `.json`, `.dot` or `.poly`; for a picture, in `.svg`, `.png`, `.pdf` or `.dot`.
#' @param format `"json"`, `"dot"` or `"poly"`.
#' @return A tree, of class `steq_tree`. `as.character()` gives the text of its file, `steq_save()` gives `x`
#'   invisibly, and `steq_example()` a path.
#' @seealso [as_sevt.steq_tree()] for the way back.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' tree
#' steq_tree(tree, data = read.csv(steq_example("titanic.csv")), count_column = "Count")
#' as.character(steq_parse("a*(c + d) + b*(c + d)"), "poly")
#' @export
steq_tree <- function(x, data = NULL, missing = "refuse", ...) {
  tree <- if (inherits(x, "sevt")) {
    from_sevt(x, missing, with_counts = is.null(data))
  } else if (is.character(x)) {
    core("load", path = as_path(x), for_data = !is.null(data))
  } else if (inherits(x, "steq_discovery")) {
    if (is.null(x$tree)) fail("limit", "the best model is too large to be a tree")
    x$tree
  } else if (inherits(x, "steq_tree")) {
    x
  } else {
    fail("argument", "a tree comes from an sevt or a file, not from a ", class(x)[1], "; for data, see steq_learn()")
  }

  if (!is.null(data)) {
    return(core("with_data", tree = tree, data = steq_table(data, ..., model = tree, missing = missing)$handle))
  }
  if (...length() > 0) fail("argument", "options for a table go with 'data'")
  tree
}

#' @rdname steq_tree
#' @export
steq_parse <- function(text, name = "the text") {
  core("parse", text = paste(text, collapse = "\n"), name = name)
}

#' @rdname steq_tree
#' @export
steq_save <- function(x, file) {
  path <- as_path(file)
  if (inherits(x, "steq_picture")) draw(x, path = path) else core("save", tree = steq_tree(x), path = path)
  invisible(x)
}

#' @rdname steq_tree
#' @export
as.character.steq_tree <- function(x, format = "json", ...) {
  core("text", tree = x, format = format)
}

#' @rdname steq_tree
#' @export
steq_example <- function(name = NULL) {
  folder <- system.file("extdata", package = "steq")
  if (is.null(name)) return(list.files(folder))
  file.path(folder, match.arg(name, list.files(folder)))
}

#' @export
format.steq_tree <- function(x, ...) {
  facts <- summary(x)
  units <- c(atoms = "atom", stages = "stage", parameters = "free parameter", observations = "observation")
  sizes <- mapply(counted, facts[names(units)], units)
  subject <- if (length(facts$variables) > 0) paste(" of", toString(facts$variables))
  paste0("A staged tree", subject, ": ", toString(sizes))
}

#' @export
print.steq_tree <- function(x, ...) {
  say(format(x))
  invisible(x)
}

# By default this would join the trees' insides.
#' @export
c.steq_tree <- function(...) {
  do.call(c, lapply(list(...), function(x) if (inherits(x, "steq_tree")) list(x) else x))
}

# The default would write out the whole tree, and editors call this for every object.
#' @importFrom utils str
#' @export
str.steq_tree <- function(object, ...) {
  cat("", format(object), "\n")
}

#' Look into a tree
#'
#' @param tree,object A tree.
#' @param score,alpha,prior A built-in score, as for [steq_score()].
#' @param ... Not used.
#' @return `summary()` gives a list of the tree's variables and sizes. `square_free` is whether no path meets a stage
#'   twice.
#'
#'   `steq_vertices()` gives a data frame with a row for each vertex, parents first. `label`, `value` and `prior` are
#'   those of the edge into it, `count` and the fitted `path_probability` those of reaching it, and `parent` is a row.
#'
#'   `steq_stages()` gives a row for each label of each stage: its `count`, fitted `probability` and `prior` under the
#'   score, and the stage's `term` of that score. `at` is the path to the stage's first situation.
#' @examples
#' tree <- steq_tree(steq_example("titanic-s1.json"))
#' summary(tree)$parameters
#' head(steq_vertices(tree))
#' subset(steq_stages(tree), variable == "Survival")
#' @export
steq_vertices <- function(tree) {
  vertices <- core("vertices", tree = steq_tree(tree))
  for (numbers in c("parent", "stage")) {
    vertices[[numbers]] <- replace(vertices[[numbers]] + 1L, vertices[[numbers]] < 0L, NA)
  }
  vertices
}

#' @rdname steq_vertices
#' @export
steq_stages <- function(tree, score = NULL, alpha = NULL, prior = NULL) {
  stages <- core("stages", tree = steq_tree(tree), score = score, alpha = alpha, prior = as_path(prior))
  stages$stage <- stages$stage + 1L
  stages
}

#' @rdname steq_vertices
#' @export
summary.steq_tree <- function(object, ...) {
  core("facts", tree = object)
}
