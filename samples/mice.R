# Imputes the data sets of the imputation-export sample with mice, fits the same model, pools on the scale
# of log f0, and compares with our pooled totals. Run it from the repository's root.
suppressPackageStartupMessages(library(mice))

# With two lists, Alho's model is a multinomial logit of the history against being on both. Returns f0 and its standard error.
alho <- function(data) {
  history <- factor(paste0(data$first, data$second), levels = c("11", "10", "01"))
  fit <- nnet::multinom(history ~ x, data, Hess = TRUE, trace = FALSE, reltol = 1e-12)
  design <- cbind(1, data$x)
  odds <- exp(design %*% t(coef(fit)))
  share <- odds / (1 + rowSums(odds))
  unseen <- odds[, 1] * share[, 2]
  gradient <- c(crossprod(design, unseen * (1 - share)))
  c(sum(unseen), sqrt(sum(unseen * (1 + unseen)) + gradient %*% vcov(fit) %*% gradient))
}

ours <- read.table("artifacts/mice/totals.txt", col.names = c("total", "se"))

theirs <- t(sapply(seq_len(nrow(ours)), function(run) {
  data <- read.csv(sprintf("artifacts/mice/%d.csv", run), fileEncoding = "UTF-8-BOM")
  imputed <- mice(data, m = 20, maxit = 1, method = "pmm", seed = run, printFlag = FALSE)
  fits <- sapply(complete(imputed, "all"), alho)
  pooled <- pool.scalar(log(fits[1, ]), log(1 + (fits[2, ] / fits[1, ])^2))
  c(nrow(data) + exp(pooled$qbar), exp(pooled$qbar) * sqrt(exp(pooled$t) - 1))
}))

difference <- ours$total - theirs[, 1]
cat(sprintf("%d data sets: mean total %.1f here and %.1f with mice; difference %.2f (Monte Carlo error %.2f)\n",
            nrow(ours), mean(ours$total), mean(theirs[, 1]), mean(difference), sd(difference) / sqrt(nrow(ours))))
cat(sprintf("mean standard error %.1f here and %.1f with mice\n", mean(ours$se), mean(theirs[, 2])))
