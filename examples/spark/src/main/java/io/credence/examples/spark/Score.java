package io.credence.examples.spark;

import java.io.Serializable;

/** The conclusion about one payment, as plain numbers that outlive its session. */
public record Score(int payment, double probability, double variance) implements Serializable {}
