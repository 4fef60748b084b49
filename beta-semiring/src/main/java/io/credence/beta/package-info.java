/**
 * Uncertain probabilities as values: Beta and Dirichlet distributions, subjective-logic opinions,
 * and the semirings that combine them.
 */
@NullMarked
package io.credence.beta;

import org.jspecify.annotations.NullMarked;
