/**
 * Scores payments on Apache Spark: one {@code KieBase} for each executor, and one session for each
 * card.
 */
@NullMarked
package io.credence.examples.spark;

import org.jspecify.annotations.NullMarked;
