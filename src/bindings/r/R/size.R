# A whole number of any length. It is a double, which stays nearly right where R drops the class and with it the digits.
new_size <- function(record) {
  structure(
    as.double(record$digits),
    digits = record$digits, exact = record$exact, description = record$description, class = "steq_size"
  )
}

#' @export
as.character.steq_size <- function(x, ...) {
  attr(x, "digits")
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
  as.data.frame(as.double(x), ..., nm = "size")
}

# NA for anything but a whole number from 0 up.
digits_of <- function(x) {
  is_plain_number <- is.numeric(x) && !inherits(x, "steq_size")
  digits <- if (is_plain_number) ifelse(x == floor(x), sprintf("%.0f", as.double(x)), NA) else as.character(x)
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
