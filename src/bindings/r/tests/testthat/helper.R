titanic <- steq_tree(steq_example("titanic-s1.json"))

# Listing this class would take for ever.
endless <- steq_parse(paste0("a", 1:40, collapse = " + "))

quietly <- function(expression) suppressMessages(suppressWarnings(expression))

# The counts at the leaves, named by their paths.
leaf_counts <- function(tree) {
  leaves <- steq_vertices(tree)
  leaves <- leaves[is.na(leaves$stage), ]
  structure(leaves$count, names = leaves$path)
}

# A fitted model in the shape that stagedtrees gives it. Table i counts the rows that have the first i variables.
fake_sevt <- function(levels, stages, data) {
  tables <- lapply(seq_along(levels), function(i) {
    counts <- table(data[names(levels)[seq_len(i)]])
    if (i == 1) c(counts) else ftable(counts, col.vars = i)
  })
  structure(list(tree = levels, stages = stages, ctables = structure(tables, names = names(levels))), class = "sevt")
}

# The resident memory in MB, where Linux tells it.
resident_mb <- function() {
  testthat::skip_if_not(file.exists("/proc/self/statm"))
  gc()
  scan("/proc/self/statm", quiet = TRUE)[2] * 4096 / 1e6
}
