# Prints the seconds that data.table takes to read a file, once it is loaded. Arguments: the file, and the threads.
args <- commandArgs(trailingOnly = TRUE)
library(data.table)
start <- Sys.time()
table <- fread(args[1], nThread = as.integer(args[2]))
cat(sprintf("%.6f\n", as.numeric(Sys.time() - start, units = "secs")))
