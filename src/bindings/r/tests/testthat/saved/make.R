# Saves some results, for later releases to read. Run it in this folder, with the release that is to be kept readable.
library(steq)

tree <- steq_tree(steq_example("titanic-s1.json"))
found <- steq_discover(read.csv(steq_example("delays.csv")), count_column = "Count", before = c("Late", "Missed"))
results <- list(
  tree = tree, discovery = found, picture = steq_picture(found, "graph"), size = steq_count(tree),
  orders = steq_orders(tree), effect = steq_effect(tree, "Role", "Survival"), independences = steq_independences(tree),
  exploration = steq_explore(tree, "swap")
)
saveRDS(results, paste0("steq-", packageVersion("steq"), ".rds"))
