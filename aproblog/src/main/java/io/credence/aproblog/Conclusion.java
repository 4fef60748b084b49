package io.credence.aproblog;

/**
 * The answer to one query.
 *
 * @param atom the atom as ProbLog prints it, such as {@code path(a,[1, 2])} or {@code \+alarm}
 * @param estimate what is known of its probability, given the evidence
 */
public record Conclusion(String atom, Estimate estimate) {}
