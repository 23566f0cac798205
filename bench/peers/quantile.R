# The 0.999 quantile of Poisson(100)-lognormal(0, 2) by actuar's recursion.
# For each line on stdin, prints the value and the milliseconds that it took.
suppressMessages(library(actuar))
step <- 0.25
input <- file("stdin", "r")
while (length(readLines(input, 1)) > 0) {
  started <- Sys.time()
  masses <- discretize(plnorm(x, 0, 2), 0, 6000, step, method = "unbiased", lev = levlnorm(x, 0, 2))
  # The recursion stops as soon as it has passed the level.
  law <- aggregateDist("recursive", model.freq = "poisson", model.sev = masses, lambda = 100, x.scale = step,
                       tol = 0.00099, maxit = 1e6)
  cat(sprintf("%.10g %.6g\n", VaR(law, 0.999), 1000 * as.numeric(Sys.time() - started, units = "secs")))
  flush(stdout())
}
