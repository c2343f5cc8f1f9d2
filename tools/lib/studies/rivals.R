# Maps a survey with spatstat's kernel under each of its bandwidth rules, and with a Poisson GAM.
# Usage: Rscript rivals.R FOLDER. Lengths are in cells, from the grid's bottom left, and the maps are per cell.
suppressMessages({library(spatstat); library(mgcv)})
setwd(commandArgs(TRUE)[1])

points <- read.table("points.txt", col.names = c("x", "y"))
corners <- read.table("rings.txt", col.names = c("ring", "x", "y"))
window <- owin(poly = lapply(split(corners, corners$ring), function(ring) list(x = ring$x, y = ring$y)), check = FALSE)
pattern <- ppp(points$x, points$y, window = window, check = FALSE)
counts <- as.matrix(read.table("counts.txt"))
area <- as.matrix(read.table("area.txt"))
save_map <- function(name, values) write(t(values), paste0(name, ".map"), ncolumns = ncol(area))

# The smoothed counts over the smoothed area, which is spatstat's edge correction, and goes on into the gaps.
smoothed <- function(values, sigma) {
    along <- function(size, deviation) dnorm(outer(seq_len(size), seq_len(size), "-"), sd = deviation)
    along(nrow(values), sigma[length(sigma)]) %*% values %*% along(ncol(values), sigma[1])
}
rules <- list(diggle = bw.diggle, likelihood = bw.ppl, cronie = bw.CvL, scott = bw.scott)
for (name in names(rules)) {
    sigma <- as.numeric(suppressWarnings(rules[[name]](pattern)))
    weight <- smoothed(area, sigma)
    save_map(name, ifelse(weight > 1e-12, smoothed(counts, sigma) / weight, sum(counts) / sum(area)))
}

cells <- data.frame(x = c(col(area)), y = c(row(area)), count = c(counts), area = c(area))
pairs <- aggregate(cbind(count, area) ~ I((x + 1) %/% 2 * 2 - 0.5) + I((y + 1) %/% 2 * 2 - 0.5), cells, sum)
names(pairs)[1:2] <- c("x", "y")
fit <- suppressWarnings(bam(count ~ s(x, y, k = 300), poisson, pairs[pairs$area > 0, ], offset = log(area), discrete = TRUE))
save_map("gam", matrix(exp(predict(fit, cells, discrete = FALSE)), nrow(area)))
