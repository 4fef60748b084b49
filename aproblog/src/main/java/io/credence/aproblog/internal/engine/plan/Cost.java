package io.credence.aproblog.internal.engine.plan;

/**
 * What solving a component took.
 *
 * @param steps the multiplications in one pass over its circuit or its tree; 0 if it has neither
 * @param draws for how many values of the labels that pass was made
 */
public record Cost(Strategy strategy, long steps, int draws) {}
