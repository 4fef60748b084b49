package io.credence.examples.pumps;

import io.credence.drools.UncertainFact;

/** The pump's bearing is worn. As a Java class, this conclusion can be read without reflection. */
public final class Worn extends UncertainFact {
  private final Pump pump;

  /** Names the fact; a session gives it a probability. */
  public Worn(Pump pump) {
    this.pump = pump;
  }

  public Pump getPump() {
    return pump;
  }
}
