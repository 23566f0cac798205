# The 0.999 quantile of Poisson(100)-lognormal(0, 2) by actuar's recursion.
# Each line of standard input is a step. The answer, in JSON, has the milliseconds that it took and two readings of the
# quantile: the point of the grid, and one interpolated between two points.
suppressMessages(library(actuar))
input <- file("stdin", "r")
while (length(step <- as.numeric(readLines(input, 1))) > 0) {
  started <- Sys.time()
  masses <- discretize(plnorm(x, 0, 2), 0, 6000, step, method = "unbiased", lev = levlnorm(x, 0, 2))
  # The recursion stops as soon as it has passed the level.
  law <- aggregateDist("recursive", model.freq = "poisson", model.sev = masses, lambda = 100, x.scale = step,
                       tol = 0.00099, maxit = 1e6)
  on_grid <- VaR(law, 0.999)
  milliseconds <- 1000 * as.numeric(Sys.time() - started, units = "secs")
  between <- on_grid + step / 2 - step * (law(on_grid) - 0.999) / (law(on_grid) - law(on_grid - step))
  cat(sprintf('{"values": [%.10g, %.10g], "milliseconds": %.6g}\n', on_grid, between, milliseconds))
  flush(stdout())
}
