# The chance that each left-out point is a case, from sparr's ratios of kernels.
# Usage: Rscript risk_rivals.R FOLDER
suppressWarnings(suppressMessages(library(sparr)))
setwd(commandArgs(TRUE)[1])

points <- read.table("points.txt", col.names = c("x", "y", "case", "fold"))
corners <- read.table("rings.txt", col.names = c("ring", "x", "y"))
window <- owin(poly = lapply(split(corners, corners$ring), function(ring) list(x = ring$x, y = ring$y)), check = FALSE)
patternOf <- function(rows) ppp(rows$x, rows$y, window = window, check = FALSE)

chances <- matrix(NA, nrow(points), 3)
for (fold in unique(points$fold)) {
    given <- points[points$fold != fold, ]
    cases <- patternOf(given[given$case == 1, ])
    controls <- patternOf(given[given$case == 0, ])
    # Summing the adaptive kernels one by one takes minutes, so they are sorted into 40 classes of bandwidth.
    ratios <- suppressWarnings(suppressMessages(list(
        risk(cases, controls, verbose = FALSE),
        risk(cases, controls, h0 = LSCV.risk(cases, controls, verbose = FALSE), verbose = FALSE),
        risk(cases, controls, adapt = TRUE, pilot.symmetry = "pooled", davies.baddeley = 0.025, verbose = FALSE))))
    left <- patternOf(points[points$fold == fold, ])
    for (k in seq_along(ratios)) {
        logarithms <- suppressWarnings(safelookup(ratios[[k]]$rr, left, factor = 10, warn = FALSE))
        chances[points$fold == fold, k] <- plogis(ifelse(is.na(logarithms), 0, logarithms) + log(npoints(cases) / npoints(controls)))
    }
}
write(t(chances), "chances.txt", ncolumns = 3)
