# Programs of size 100,000 finish in a 2 GB heap, and agree with the benchmarks' oracles.
benchmarks/run large --only 100000
