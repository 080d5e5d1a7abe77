test_that("a picture has the colour of its stage, the right way up", {
  tree <- steq_parse("a*(c + d) + b*(c + d) + e + f + g + h")
  raster <- .Call(c_decode_png, draw(steq_picture(tree), format = "png"))

  # The first stage is #F2C14E, and R keeps red in the lowest byte.
  is_coloured <- bitwAnd(as.vector(unclass(raster)), 0xFFFFFF) == 0x4EC1F2
  expect_gt(sum(is_coloured), 100)
  expect_lt(mean(which(is_coloured)), length(raster) / 2)
})

test_that("plot() puts an image on the device", {
  grDevices::pdf(file <- tempfile(), compress = FALSE)
  margins <- graphics::par("mar")
  for (kind in c("tree", "ceg", "graph", "orders")) plot(titanic, kind)
  expect_identical(graphics::par("mar"), margins)
  grDevices::dev.off()
  expect_identical(sum(grepl("^/Im[0-9]+ Do", readLines(file, warn = FALSE), useBytes = TRUE)), 4L)
})

test_that("Jupyter gets SVG, except for large trees", {
  expect_match(repr_svg.steq_tree(titanic), "Passenger (1316)", fixed = TRUE)
  expect_match(repr_svg.steq_picture(steq_picture(list(titanic, titanic), captions = c("<b>", "x"))), "&lt;b&gt;")
  expect_null(repr_svg.steq_tree(steq_parse(paste0("a", 1:301, collapse = " + "))))
})

test_that("the worked analysis runs, and shows its trees", {
  skip_if_not_installed("knitr")
  dir.create(folder <- tempfile())
  old <- setwd(folder)
  on.exit(setwd(old))
  results <- new.env()
  text <- readLines(knitr::knit(system.file("analysis.Rmd", package = "steq"), quiet = TRUE, envir = results))

  expect_false(any(grepl("^## Error", text)))
  expect_true(any(grepl("58,472 members", text)))
  expect_length(list.files("figure", "steq.*png$"), 2)
  expect_identical(sum(grepl("figure/.*steq.*png", text)), 2L)

  # Its last two sentences.
  survival <- subset(results$effect$differences, outcome == "Yes")
  expect_lt(abs(survival$low), 0.05)
  expect_true(survival$posterior_low < 0 && survival$posterior_high > -0.005)
})
