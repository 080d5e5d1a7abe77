#' Tables of categories
#'
#' The distinct rows of some data, with their counts. [steq_learn()], [steq_discover()] and [steq_tree()] make one
#' themselves, and pass these options on.
#'
#' Margins, cross-tabulations in a data frame, and counts that are not the `count_column` are refused, unless `as_is`.
#'
#' A factor keeps the order of its levels, and other values are sorted. `NA` has no value: the variable does not apply
#' if that is so throughout a context, and is missing otherwise. A column that looks like a measurement or an
#' identifier is refused, unless it is a factor or `max_categories` allows it.
#'
#' @param data A data frame; a `table`, `xtabs` or `ftable`; or the name of a file of delimited text or xlsx.
#' @param columns The columns to use, from the root down. By default, all.
#' @param count_column The column of counts. By default each row is one unit.
#' @param missing_value,not_applicable Texts that mark a missing value, and a variable that does not apply. `""` stands
#'   for every blank and `NA`.
#' @param max_categories Takes any column with up to so many values as categories.
#' @param as_is Takes every row and column as data, whatever it looks like.
#' @param model,missing A tree whose columns to take, and what [steq_tree()] does with missing values.
#' @param sheet,delimiter,encoding,header For a file. By default they are guessed.
#' @return A `steq_table`.
#' @examples
#' steq_table(Titanic)
#' steq_table(mtcars, columns = c("cyl", "am"))
#' @export
steq_table <- function(data, columns = NULL, count_column = NULL, missing_value = NULL, not_applicable = NULL,
                       max_categories = NULL, as_is = FALSE, model = NULL, missing = "refuse",
                       sheet = NULL, delimiter = NULL, encoding = NULL, header = NULL) {
  options <- list(
    columns = columns, missing_value = missing_value, not_applicable = not_applicable,
    max_categories = max_categories, as_is = as_is, model = model, missing = missing
  )
  if (is.numeric(sheet)) sheet <- as.character(sheet)
  for_files <- list(sheet = sheet, delimiter = delimiter, encoding = encoding, header = header)

  if (inherits(data, "steq_table")) {
    given <- c(columns, count_column, missing_value, not_applicable, max_categories, unlist(for_files))
    if (length(given) > 0 || as_is || missing != "refuse") {
      fail("argument", "a steq_table has been read already, so give it these options when it is made")
    }
    return(data)
  }
  handle <- if (is.character(data) && !is.array(data)) {
    do.call(core, c("read_table", list(path = as_path(data), count_column = count_column), options, for_files))
  } else if (length(unlist(for_files)) == 0) {
    from_memory(data, count_column, options)
  } else {
    fail("argument", "'sheet', 'delimiter', 'encoding' and 'header' are for files")
  }
  structure(c(core("table_facts", data = handle), handle = handle), class = "steq_table")
}

from_memory <- function(data, count_column, options) {
  if (inherits(data, c("table", "ftable"))) {
    if (!is.null(count_column)) fail("argument", "a table holds its own counts, and takes no 'count_column'")
    count_column <- " counts"
    data <- as_counted_rows(as.table(data), count_column)
  }
  if (!is.data.frame(data)) fail("argument", "'data' must be a data frame, a table or a file, not a ", class(data)[1])

  chosen <- options$columns
  if (is.null(chosen) && !is.null(options$model)) chosen <- summary(options$model)$variables
  others <- setdiff(names(data), c(chosen, count_column))
  columns <- if (length(chosen) == 0) others else c(unique(chosen), worth_reviewing(data, others))

  gathering <- core("columns", name = "the data", rows = nrow(data), counts = counts_in(data, count_column))
  for (name in columns) add_column(gathering, name, column_in(data, name))

  numeric_columns <- names(data)[vapply(data, is.numeric, NA)]
  do.call(core, c("table", list(gathering = gathering, numeric_columns = numeric_columns), options))
}

# as.data.frame() would make the names syntactic.
as_counted_rows <- function(table, count_column) {
  rows <- as.data.frame(table)
  given <- names(dimnames(table))
  names(rows)[which(nzchar(given))] <- given[nzchar(given)]
  names(rows)[ncol(rows)] <- count_column
  rows
}

# Columns that are left out may show forgotten counts, or a margin.
worth_reviewing <- function(data, others) {
  if (prod(dim(data)) > 2e6) return(NULL)

  is_plain <- function(column) {
    is_short_text <- is.character(column) && all(validUTF8(column) & nchar(column, "bytes") < 100, na.rm = TRUE)
    is.null(dim(column)) && (is.numeric(column) || is.factor(column) || is_short_text)
  }
  others <- setdiff(others, c("", names(data)[duplicated(names(data))]))
  Filter(function(name) is_plain(data[[name]]), others)
}

column_in <- function(data, name) {
  matches <- if (is.character(name) && length(name) == 1) sum(names(data) == name) else 0
  if (matches != 1) {
    fail(
      "argument", "the data: ", if (matches > 1) "several columns are" else "no column is", " called '", toString(name),
      "'; it has ", toString(sQuote(names(data), FALSE))
    )
  }
  if (is.list(data[[name]]) || is.matrix(data[[name]])) fail("input", "the data: column '", name, "' is not a vector")
  data[[name]]
}

counts_in <- function(data, count_column) {
  if (is.null(count_column)) return(NULL)
  counts <- column_in(data, count_column)
  if (!is.numeric(counts)) fail("input", "the data: the counts in column '", count_column, "' are not numbers")
  as.double(counts)
}

add_column <- function(gathering, name, column) {
  values <- if (is.factor(column)) levels(column) else unique(column)
  codes <- if (is.factor(column)) as.integer(column) else match(column, values)
  core(
    "add_column",
    gathering = gathering, name = name, levels = replace(as.character(values), is.na(values), ""),
    codes = codes - 1L, is_factor = is.factor(column)
  )
}

#' @export
print.steq_table <- function(x, ...) {
  say(paste("A table of", counted(x$observations, "observation"), "of", toString(x$columns)))
  invisible(x)
}
