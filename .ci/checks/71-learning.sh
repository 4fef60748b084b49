# Learned intervals hold the true labels as often as they say, and the means are as good as ProbLog's.
examples/learning/run
