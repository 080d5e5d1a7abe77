# A whole number of any length, kept as its digits.
new_size <- function(record) {
  structure(record$digits, exact = record$exact, description = record$description, class = "steq_size")
}

#' @export
format.steq_size <- function(x, ...) {
  attr(x, "description")
}

#' @export
print.steq_size <- function(x, ...) {
  say(format(x))
  invisible(x)
}

#' @export
as.data.frame.steq_size <- function(x, ...) {
  as.data.frame(as.character(x), ..., nm = "size")
}

# NA for anything but a whole number from 0 up.
digits_of <- function(x) {
  digits <- if (is.numeric(x)) ifelse(x == floor(x), sprintf("%.0f", as.double(x)), NA) else as.character(x)
  replace(digits, !grepl("^(0|[1-9][0-9]*)$", digits), NA)
}

#' @export
Ops.steq_size <- function(e1, e2) {
  operator <- match.fun(.Generic) # nolint: object_usage_linter.
  if (missing(e2)) return(operator(as.double(e1)))

  roughly <- operator(as.double(e1), as.double(e2))
  if (!.Generic %in% c("==", "!=", "<", "<=", ">", ">=")) return(roughly) # nolint: object_usage_linter.

  left <- digits_of(e1)
  right <- digits_of(e2)
  longer <- sign(nchar(left) - nchar(right))
  exactly <- operator(ifelse(longer == 0, (left > right) - (left < right), longer), 0)
  ifelse(is.na(left) | is.na(right), roughly, exactly)
}

#' @export
Math.steq_size <- function(x, ...) {
  match.fun(.Generic)(as.double(x), ...) # nolint: object_usage_linter.
}

#' @export
Summary.steq_size <- function(..., na.rm = FALSE) { # nolint: object_name_linter.
  match.fun(.Generic)(unlist(lapply(list(...), as.double)), na.rm = na.rm) # nolint: object_usage_linter.
}
