# Times one job in R, from data in memory to an answer, and prints the seconds and the estimated total.
# Arguments: job, file of doubles by column, rows in the file, lists, rows to use.
args <- commandArgs(trailingOnly = TRUE)
job <- args[1]
lists <- as.integer(args[4])
values <- matrix(readBin(args[2], "double", file.size(args[2]) / 8), nrow = as.integer(args[3]))[seq_len(as.integer(args[5])), ]
y <- values[, seq_len(lists)]
x <- values[, -seq_len(lists), drop = FALSE]

huggins <- function(family) {
  fit <- VGAM::vglm(y ~ x, family)
  fit@extra$N.hat
}

one_list <- function() {
  fit <- VGAM::vglm(y ~ x, pospoisson())
  sum(1 / (1 - exp(-exp(fit@predictors))))
}

logistic <- function() {
  fit <- glm.fit(cbind(1, x), y[, 2], family = binomial())
  sum(y[, 2] / fit$fitted.values)
}

# Every hierarchical model, as column numbers. Listing them is not timed.
hierarchical <- function(terms) {
  parts <- lapply(terms, function(term) which(bitwAnd(terms, term) == terms & terms != term))
  models <- list(integer())
  for (i in seq_along(terms)) {
    models <- c(models, lapply(Filter(function(model) all(parts[[i]] %in% model), models), c, i))
  }
  models
}

all_models <- function() {
  cells <- seq_len(2^lists - 1)
  counts <- numeric(length(cells))
  counts[y %*% 2^(seq_len(lists) - 1)] <- x[, 1]
  mains <- 2^(seq_len(lists) - 1)
  terms <- setdiff(cells, c(mains, 2^lists - 1))
  columns <- function(masks) sapply(masks, function(mask) as.numeric(bitwAnd(cells, mask) == mask))
  base <- cbind(1, columns(mains))
  extra <- columns(terms)
  models <- hierarchical(terms)
  function() {
    fits <- vapply(models, function(model) {
      fit <- suppressWarnings(glm.fit(cbind(base, extra[, model]), counts, family = poisson()))
      c(fit$aic, fit$coefficients[1])
    }, numeric(2))
    # glm.fit does not say when an estimate does not exist; an intercept that has run far off shows it.
    usable <- fits[, abs(fits[2, ] - log(sum(counts))) < 8]
    sum(counts) + exp(usable[2, which.min(usable[1, ])])
  }
}

if (startsWith(job, "vgam")) suppressPackageStartupMessages(library(VGAM))
run <- switch(job,
  "vgam" = function() huggins(posbernoulli.t(parallel.t = FALSE)),
  "vgam-shared" = function() huggins(posbernoulli.t()),
  "vgam-pospoisson" = one_list,
  "glm.fit" = logistic,
  "glm.fit-loop" = all_models()
)

# Short jobs are repeated, and the median is taken.
seconds <- numeric()
while (sum(seconds) < 1 && length(seconds) < 25) {
  start <- Sys.time()
  answer <- run()
  seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
}
cat(sprintf("%.6f %.10g\n", median(seconds), answer))
