library(testthat)
library(steq)

test_check("steq")
