/**
 * Credence's side of the benchmarks: JMH for times, and {@link io.credence.benchmarks.Probe} for
 * answers and heap. {@code benchmarks/run} writes the workloads and runs both.
 */
@NullMarked
package io.credence.benchmarks;

import org.jspecify.annotations.NullMarked;
