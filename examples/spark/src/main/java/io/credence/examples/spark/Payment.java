package io.credence.examples.spark;

import java.io.Serializable;

/** One row of the data set. */
public record Payment(int id, int card, int amount, boolean abroad, boolean disputed)
    implements Serializable {}
